import {
  compileSelection,
  type Frame,
  type Header,
  indicesWhere,
  kindOf,
  type StuntDoubleKind,
  type StuntDoubles,
  stuntDoublesOf,
} from "@simpipe/core";
import { shownBySelection } from "@simpipe/io";

/** The StuntDoubles that a frame shows. It is the same object for as long as they stay the same. */
export interface Cast {
  readonly all: StuntDoubles;
  /** Rising indices into `all`. */
  readonly shown: Int32Array;
}

export function kindAt({ all, shown }: Cast, n: number): StuntDoubleKind {
  return kindOf(all, shown[n]);
}

/** As they are drawn: a single-site water is three. */
export function atomCount({ all, shown }: Cast): number {
  const counts = all.kinds.map(({ atomType }) => (atomType < 0 ? 0 : all.topology.atomTypes[atomType].sticky ? 3 : 1));
  return shown.reduce((total, index) => total + counts[all.kind[index]], 0);
}

/** A rigid body's massless charge sites, such as TIP4P's, are no atoms to look at. */
function castOf(all: StuntDoubles, selected?: Int32Array): Cast {
  const isShown = selected ? shownBySelection(all, selected) : new Uint8Array(all.count).fill(1);
  const isGhost = all.kinds.map(({ member, mass, directional }) => member && mass === 0 && !directional);
  const shown = indicesWhere(all, (index) => isShown[index] === 1 && !isGhost[all.kind[index]]);
  return { all, shown };
}

export function castingFor(header: Header, text?: string): (frame: Frame) => Cast {
  const selection = text === undefined ? undefined : compileSelection(text, header, { file: "--selection" });
  let last: { cast: Cast; selected?: Int32Array } | undefined;
  return (frame) => {
    const all = stuntDoublesOf(header.topology, frame);
    const selected = selection?.select(frame);
    if (last?.cast.all !== all || last.selected !== selected) last = { cast: castOf(all, selected), selected };
    return last.cast;
  };
}
