import { compileWithQuantities } from "@simpipe/analysis";
import {
  type Frame,
  type Header,
  indicesWhere,
  kindOf,
  type StuntDoubleKind,
  type StuntDoubles,
  shownBySelection,
  stuntDoublesOf,
} from "@simpipe/core";

/** The StuntDoubles that a frame shows. It is the same object for as long as they stay the same. */
export interface VisibleAtoms {
  readonly all: StuntDoubles;
  /** Rising indices into `all`. */
  readonly shown: Int32Array;
}

export function kindAt({ all, shown }: VisibleAtoms, n: number): StuntDoubleKind {
  return kindOf(all, shown[n]);
}

/** As they are drawn: a single-site water is three. */
export function atomCount({ all, shown }: VisibleAtoms): number {
  const counts = all.kinds.map(({ atomType }) => (atomType < 0 ? 0 : all.topology.atomTypes[atomType].sticky ? 3 : 1));
  return shown.reduce((total, index) => total + counts[all.kind[index]], 0);
}

/** A rigid body's massless charge sites, such as TIP4P's, are no atoms to look at. */
function visibleOf(all: StuntDoubles, selected?: Int32Array): VisibleAtoms {
  const isShown = selected ? shownBySelection(all, selected) : new Uint8Array(all.count).fill(1);
  const isGhost = all.kinds.map(({ member, mass, directional }) => member && mass === 0 && !directional);
  const shown = indicesWhere(all, (index) => isShown[index] === 1 && !isGhost[all.kind[index]]);
  return { all, shown };
}

export function visibleAtomsFor(header: Header, text?: string): (frame: Frame) => VisibleAtoms {
  const selection = text === undefined ? undefined : compileWithQuantities(text, header, { file: "--selection" });
  let last: { visible: VisibleAtoms; selected?: Int32Array } | undefined;
  return (frame) => {
    const all = stuntDoublesOf(header.topology, frame);
    const selected = selection?.select(frame);
    if (last?.visible.all !== all || last.selected !== selected) last = { visible: visibleOf(all, selected), selected };
    return last.visible;
  };
}
