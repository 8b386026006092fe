// The residues and molecules of a frame, over the rows of its columns.
import {
  bondedMolecules,
  type Frame,
  type Header,
  holdingBonds,
  indicesWhere,
  isSameColumn,
  kindOf,
  objectCount,
  pickRows,
  residuesOf,
  type StuntDoubles,
  stuntDoublesOf,
  warn,
} from "@simpipe/core";

export type Grouping = "residues" | "molecules";

export interface Groups {
  readonly all: StuntDoubles;
  readonly count: number;
  /** For each row: its group, counted from 0. */
  readonly group: Int32Array;
  /** …its own StuntDouble. */
  readonly stuntDouble: Int32Array;
  /** …its share of the group's mass. */
  readonly share: Float64Array;
  /** For each group. NaN where a member's is unknown. */
  readonly mass: Float64Array;
  /** Pairs of rows. */
  readonly bonds: Int32Array;
}

/** Of each of the StuntDoubles `indices`, or NaN. */
export function massesOf(all: StuntDoubles, frame: Frame, indices: Int32Array): Float64Array {
  const column = all.topology.components.length === 0 ? frame.columns.mass : undefined;
  return Float64Array.from(indices, (index) => (column ? column[index] : kindOf(all, index).mass));
}

function groupsOf(header: Header, frame: Frame, grouping: Grouping): Groups {
  const all = stuntDoublesOf(header.topology, frame);
  const stuntDouble = new Int32Array(objectCount(frame));
  for (const index of indicesWhere(all, (each) => !kindOf(all, each).member)) stuntDouble[all.object[index]] = index;
  const bonds = holdingBonds(all, frame);
  const group = pickRows(grouping === "residues" ? residuesOf(all).residue : bondedMolecules(all, bonds), stuntDouble);
  const count = group.reduce((most, each) => Math.max(most, each + 1), 0);
  const masses = massesOf(all, frame, stuntDouble);
  const mass = new Float64Array(count);
  const size = new Int32Array(count);
  for (let row = 0; row < group.length; row++) {
    mass[group[row]] += masses[row];
    size[group[row]] += 1;
  }
  const share = masses.map((own, row) => (mass[group[row]] > 0 ? own / mass[group[row]] : 1 / size[group[row]]));
  return { all, count, group, stuntDouble, share, mass, bonds: pickRows(all.object, bonds) };
}

/** The columns that the groups depend on. */
const DEFINING_COLUMNS = ["type", "molecule", "mass", "links"];

/** Gives each frame's groups: the same object for as long as they stay the same. */
export function groupFinder(header: Header, grouping: Grouping): (frame: Frame) => Groups {
  let last: { frame: Frame; groups: Groups } | undefined;
  return (frame) => {
    const before = last?.frame;
    const isSame =
      before !== undefined &&
      objectCount(before) === objectCount(frame) &&
      DEFINING_COLUMNS.every((name) => isSameColumn(before.columns[name], frame.columns[name]));
    if (!last || !isSame) last = { frame, groups: groupsOf(header, frame, grouping) };
    return last.groups;
  };
}

/** Each group's mean of a column of vectors, weighted by mass. Without masses, its members count alike. */
export function groupMeans({ count, group, share }: Groups, vectors: ArrayLike<number>): Float64Array {
  const means = new Float64Array(3 * count);
  for (let row = 0; row < group.length; row++) {
    for (let axis = 0; axis < 3; axis++) means[3 * group[row] + axis] += share[row] * vectors[3 * row + axis];
  }
  return means;
}

export function warnOfUnknownMasses(flag: string): void {
  warn(`${flag}: some masses are unknown, so the atoms count alike. A file named with --topology can give them.`);
}
