import {
  bondsAmong,
  type Column,
  type Frame,
  type Header,
  type Hierarchy,
  hierarchyOfAtoms,
  isAtom,
  isSameColumn,
  isStop,
  moleculeNumbers,
  orientationOf,
  pickRows,
  positionsOf,
  requireColumn,
  type StuntDoubles,
  stuntDoublesOf,
  velocitiesOf,
} from "@simpipe/core";
import { objectColumns } from "./object-columns.ts";
import type { SiteColumn, SiteKind, Sites } from "./sites.ts";
import { fileOrder } from "./text/rows.ts";

const ROTATIONAL = ["quaternion", "angularMomentum", "torque"];

/** What the source calls the StuntDoubles `indices`, if it has names for them all and they are in its order. */
export function hierarchyAmong(
  { topology: { hierarchy }, count }: StuntDoubles,
  indices: Int32Array,
): Hierarchy | undefined {
  const isInOrder = (): boolean => indices.every((index, n) => n === 0 || index > indices[n - 1]);
  if (hierarchy?.atomNames.length !== count || !isInOrder()) return undefined;
  return indices.length === count ? hierarchy : hierarchyOfAtoms(hierarchy, indices);
}

/** One for each of `all.kinds`. */
export function siteKinds({ kinds, topology }: StuntDoubles): SiteKind[] {
  return kinds.map(({ name, atomType, template }) => {
    const { element = "X", number } = topology.atomTypes[atomType] ?? {};
    return { element, name, number, residue: template?.name };
  });
}

/** A member of a rigid body has a velocity and an orientation, but no share in the body's other columns. */
function siteColumns(all: StuntDoubles, frame: Frame, atoms: Int32Array): SiteColumn[] {
  const isDirectional = all.topology.atomTypes.some(({ inertia }) => inertia);
  const columns = objectColumns(frame).filter(
    ({ name }) => name !== "molecule" && (isDirectional || !ROTATIONAL.includes(name)),
  );
  if (columns.length === 0) return [];
  if (!all.kinds.some(({ member }) => member)) {
    const rows = atoms.map((atom) => all.object[atom]);
    return columns.map(({ name, values, width }) => ({ name, values: pickRows(values, rows, width), width }));
  }
  const orientations = (): Float64Array =>
    Float64Array.from([...atoms].flatMap((atom) => orientationOf(all, frame, atom)));
  return columns.flatMap(({ name, width }) => {
    if (name === "velocity" && frame.columns.angularMomentum)
      return [{ name, width, values: velocitiesOf(all, frame, atoms) }];
    return name === "quaternion" ? [{ name, width, values: orientations() }] : [];
  });
}

/** What is the same in every frame with the same objects and bonds. */
interface Roster {
  readonly atoms: Int32Array;
  /** The atoms are the frame's rows, as they stand. */
  readonly isEveryRow: boolean;
  readonly named: Pick<Sites, "kinds" | "kind" | "molecule" | "hierarchy" | "bonds">;
}

function rosterOf(all: StuntDoubles, frame: Frame, indices?: Int32Array): Roster {
  const atoms = (indices ?? fileOrder(all.count)).filter((index) => isAtom(all, index));
  const hasMolecules = frame.columns.molecule || all.topology.molecules.some((template) => template.atoms.length > 1);
  const named = {
    kinds: siteKinds(all),
    kind: pickRows(all.kind, atoms),
    molecule: hasMolecules ? pickRows(moleculeNumbers(all, frame), atoms) : undefined,
    hierarchy: hierarchyAmong(all, atoms),
    bonds: bondsAmong(all, frame, atoms),
  };
  return { atoms, isEveryRow: !indices && atoms.length === all.count, named };
}

/** Only a topology with molecule templates gives the same StuntDoubles again. */
const rosters = new WeakMap<StuntDoubles, { links?: Column; roster: Roster }>();

function wholeRosterOf(all: StuntDoubles, frame: Frame): Roster {
  const { links } = frame.columns;
  const known = rosters.get(all);
  if (known && isSameColumn(known.links, links)) return known.roster;
  const roster = rosterOf(all, frame);
  if (all.topology.components.length > 0) rosters.set(all, { links, roster });
  return roster;
}

/** The atoms of a frame, or those among the StuntDoubles `indices`, with all the columns that apply to them. */
export function sitesOf({ topology }: Header, frame: Frame, indices?: Int32Array): Sites {
  const all = stuntDoublesOf(topology, frame);
  const { atoms, isEveryRow, named } = indices ? rosterOf(all, frame, indices) : wholeRosterOf(all, frame);
  const { step, time, box, origin } = frame;
  const position = isEveryRow ? requireColumn(frame, "position") : positionsOf(all, frame, atoms);
  return {
    step,
    time,
    box,
    origin,
    isStop: isStop(frame),
    position,
    ...named,
    columns: siteColumns(all, frame, atoms),
  };
}

export { bondsAmong };
