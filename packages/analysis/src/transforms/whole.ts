// Mends molecules that a face of the box has cut, and puts them into the box in one piece.
import {
  type Box,
  boxCentre,
  boxWidths,
  closedBox,
  type Frame,
  type Header,
  leadingPositions,
  maskOf,
  minimumImageOf,
  periodicAxes,
  pickRows,
  positionsOf,
  requireColumn,
  UsageError,
  type Vec3,
  type VectorEditor,
  wrapperOf,
} from "@simpipe/core";
import { type Grouping, type Groups, groupFinder, groupMeans } from "./groups.ts";
import { type Step, type Transform, withColumns } from "./transform.ts";
import { originAround } from "./wrap.ts";

/**
 * Pairs of a row and the row that it must lie nearest to, which comes earlier in the list. The walk follows bonds, so
 * a molecule may be longer than the box. A row that no bond reaches follows the one before it in its molecule.
 */
function walkOf({ count, group, bonds }: Groups): Int32Array {
  const partners = new Array<number[] | undefined>(group.length);
  for (let k = 0; k < bonds.length; k++) {
    const own = partners[bonds[k]] ?? [];
    own.push(bonds[k ^ 1]);
    partners[bonds[k]] = own;
  }
  const isReached = new Uint8Array(group.length);
  const previous = new Int32Array(count).fill(-1);
  const walk: number[] = [];
  for (let start = 0; start < group.length; start++) {
    const before = previous[group[start]];
    previous[group[start]] = start;
    if (isReached[start]) continue;
    isReached[start] = 1;
    if (before >= 0) walk.push(start, before);
    if (!partners[start]) continue;
    const queue = [start];
    for (const row of queue) {
      for (const partner of partners[row] ?? []) {
        if (isReached[partner]) continue;
        isReached[partner] = 1;
        walk.push(partner, row);
        queue.push(partner);
      }
    }
  }
  return Int32Array.from(walk);
}

const wholeWalks = new WeakMap<Groups, Int32Array>();

function wholeWalkOf(molecules: Groups): Int32Array {
  const walk = wholeWalks.get(molecules) ?? walkOf(molecules);
  wholeWalks.set(molecules, walk);
  return walk;
}

/** What mending needs of a box. Frames often share theirs. */
interface Lattice {
  /** A separation below half the smallest width is its own nearest image, as nearly all are. */
  readonly safeSquared: number;
  readonly toNearestImage: VectorEditor;
}

let last: { box: Box; lattice: Lattice } | undefined;

function latticeOf(box: Box): Lattice {
  if (last?.box === box) return last.lattice;
  const lattice = { safeSquared: (Math.min(...boxWidths(box)) / 2) ** 2, toNearestImage: minimumImageOf(box) };
  last = { box, lattice };
  return lattice;
}

/**
 * Lists the lattice vectors that mend the molecules, three numbers each, of which the first is zero. For each row that the
 * walk leads to, `shiftAt` receives where its own starts.
 */
function mendingShifts(position: Float64Array, walk: Int32Array, box: Box, shiftAt: Int32Array): number[] {
  const { safeSquared, toNearestImage } = latticeOf(box);
  const shifts = [0, 0, 0];
  for (let k = 0; k < walk.length; k += 2) {
    const row = walk[k];
    const anchor = walk[k + 1];
    const x = position[3 * row] - position[3 * anchor];
    const y = position[3 * row + 1] - position[3 * anchor + 1];
    const z = position[3 * row + 2] - position[3 * anchor + 2];
    const at = shiftAt[anchor];
    shiftAt[row] = at;
    if (x * x + y * y + z * z < safeSquared) continue;
    const nearest = [x, y, z];
    toNearestImage(nearest);
    shiftAt[row] = shifts.length;
    shifts.push(shifts[at] + (nearest[0] - x), shifts[at + 1] + (nearest[1] - y), shifts[at + 2] + (nearest[2] - z));
  }
  return shifts;
}

/** Each molecule's first object stays where it is. */
export function makingWhole(header: Header): Step {
  const moleculesOf = groupFinder(header, "molecules");
  function apply(frame: Frame): Frame {
    const position = requireColumn(frame, "position").slice();
    const shiftAt = new Int32Array(position.length / 3);
    const shifts = mendingShifts(position, wholeWalkOf(moleculesOf(frame)), closedBox(header, frame), shiftAt);
    for (let row = 0; row < shiftAt.length; row++) {
      if (shiftAt[row] === 0) continue;
      for (let axis = 0; axis < 3; axis++) position[3 * row + axis] += shifts[shiftAt[row] + axis];
    }
    return withColumns(frame, { position });
  }
  return { header, apply };
}

/** The part of a walk that leads to some rows. */
interface PartialWalk {
  readonly rows: Int32Array;
  readonly walk: Int32Array;
  /** For `mendingShifts`, up to the last row that is passed. */
  readonly shiftAt: Int32Array;
}

function walkTo(molecules: Groups, rows: Int32Array): PartialWalk {
  const whole = wholeWalkOf(molecules);
  const isNeeded = maskOf(molecules.group.length, rows);
  for (let k = whole.length - 2; k >= 0; k -= 2) isNeeded[whole[k + 1]] |= isNeeded[whole[k]];
  const walk = whole.filter((_, k) => isNeeded[whole[k - (k % 2)]]);
  return { rows, walk, shiftAt: new Int32Array(isNeeded.lastIndexOf(1) + 1) };
}

function wholeRows(frame: Frame, box: Box, { rows, walk, shiftAt }: PartialWalk): Float64Array {
  const position = leadingPositions(frame.columns, shiftAt.length) ?? requireColumn(frame, "position");
  const shifts = mendingShifts(position, walk, box, shiftAt);
  const whole = new Float64Array(3 * rows.length);
  for (let n = 0; n < rows.length; n++) {
    const at = shiftAt[rows[n]];
    for (let axis = 0; axis < 3; axis++) whole[3 * n + axis] = position[3 * rows[n] + axis] + shifts[at + axis];
  }
  return whole;
}

/** Gives the positions that the StuntDoubles `indices` have after `makingWhole`. Others are looked at only on the way to them. */
export function wholePositionFinder(header: Header): (frame: Frame, indices: Int32Array) => Float64Array {
  const moleculesOf = groupFinder(header, "molecules");
  const hasBodies = header.topology.molecules.some(({ rigidBodies }) => rigidBodies.length > 0);
  const mendAll = makingWhole(header).apply;
  const walks = new WeakMap<Int32Array, { molecules: Groups; part: PartialWalk }>();
  return (frame, indices) => {
    const molecules = moleculesOf(frame);
    const { all } = molecules;
    if (hasBodies) return positionsOf(all, mendAll(frame), indices);
    let known = walks.get(indices);
    if (known?.molecules !== molecules) {
      known = { molecules, part: walkTo(molecules, pickRows(all.object, indices)) };
      walks.set(indices, known);
    }
    return wholeRows(frame, closedBox(header, frame), known.part);
  };
}

/** The lattice vector that brings each group's centre of mass into the box around `centre`. */
export function shiftsIntoBox(header: Header, frame: Frame, groups: Groups, centre: Vec3): Float64Array {
  const wrap = wrapperOf(closedBox(header, frame));
  const offsets = groupMeans(groups, frame.columns.position).map((value, i) => value - centre[i % 3]);
  const wrapped = offsets.slice();
  for (let at = 0; at < wrapped.length; at += 3) wrap(wrapped, at);
  return wrapped.map((value, i) => value - offsets[i]);
}

export function withGroupsShifted(frame: Frame, { group }: Groups, shifts: Float64Array): Frame {
  const position = requireColumn(frame, "position").slice();
  for (let row = 0; row < group.length; row++) {
    for (let axis = 0; axis < 3; axis++) position[3 * row + axis] += shifts[3 * group[row] + axis];
  }
  return withColumns(frame, { position });
}

/** Moves each group, whole, so that its centre of mass is in the frame's box, or in the one around `centre`. */
export function wrappingGroups(grouping: Grouping, centre?: Vec3): Transform {
  return (header) => {
    const mending = makingWhole(header);
    const groupsOf = groupFinder(header, grouping);
    return {
      header: { ...header, wrapped: true },
      apply(frame) {
        if (!periodicAxes(header, frame).includes(true)) return frame;
        const whole = mending.apply(frame);
        const groups = groupsOf(frame);
        const moved = withGroupsShifted(
          whole,
          groups,
          shiftsIntoBox(header, whole, groups, centre ?? boxCentre(frame)),
        );
        return centre ? { ...moved, origin: originAround(centre, frame) } : moved;
      },
    };
  };
}

/** For a flag that would do nothing where each atom is its own molecule. */
export function requireMolecules(flag: string, { topology }: Header, { columns }: Frame): void {
  if (topology.components.length > 0 || topology.hierarchy || columns.molecule || columns.links) return;
  const problem = `${flag} needs molecules, residues or bonds, and the trajectory has none`;
  throw new UsageError(problem, "Name a file that has them with --topology.");
}
