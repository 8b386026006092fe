// Mends molecules that a face of the box has cut, and puts them into the box in one piece.
import {
  type Box,
  boxCentre,
  boxWidths,
  closedBox,
  type Frame,
  filterIndices,
  type Header,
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
  const partners = Array.from(group, (): number[] => []);
  for (let k = 0; k < bonds.length; k++) partners[bonds[k]].push(bonds[k ^ 1]);
  const isReached = new Uint8Array(group.length);
  const previous = new Int32Array(count).fill(-1);
  const walk: number[] = [];
  for (let start = 0; start < group.length; start++) {
    const before = previous[group[start]];
    previous[group[start]] = start;
    if (isReached[start]) continue;
    isReached[start] = 1;
    if (before >= 0) walk.push(start, before);
    const queue = [start];
    for (const row of queue) {
      for (const partner of partners[row]) {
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

function mend(position: Float64Array, walk: Int32Array, box: Box): void {
  // A separation below half the smallest width is its own nearest image, as nearly all are.
  const safeSquared = (Math.min(...boxWidths(box)) / 2) ** 2;
  const separation = [0, 0, 0];
  let toNearestImage: VectorEditor | undefined;
  for (let k = 0; k < walk.length; k += 2) {
    const at = 3 * walk[k];
    const anchor = 3 * walk[k + 1];
    const x = position[at] - position[anchor];
    const y = position[at + 1] - position[anchor + 1];
    const z = position[at + 2] - position[anchor + 2];
    if (x * x + y * y + z * z < safeSquared) continue;
    separation[0] = x;
    separation[1] = y;
    separation[2] = z;
    toNearestImage ??= minimumImageOf(box);
    toNearestImage(separation);
    for (let axis = 0; axis < 3; axis++) position[at + axis] = position[anchor + axis] + separation[axis];
  }
}

/** Each molecule's first object stays where it is. */
export function makingWhole(header: Header): Step {
  const moleculesOf = groupFinder(header, "molecules");
  function apply(frame: Frame): Frame {
    const position = requireColumn(frame, "position").slice();
    mend(position, wholeWalkOf(moleculesOf(frame)), closedBox(header, frame));
    return withColumns(frame, { position });
  }
  return { header, apply };
}

/** The part of a walk that leads to some rows, over a list of the rows that it passes. */
interface PartialWalk {
  readonly stuntDoubles: Int32Array;
  readonly walk: Int32Array;
  /** Where the rows that were asked for are in the list. */
  readonly places: Int32Array;
}

function walkTo(molecules: Groups, rows: Int32Array): PartialWalk {
  const whole = wholeWalkOf(molecules);
  const isNeeded = maskOf(molecules.group.length, rows);
  for (let k = whole.length - 2; k >= 0; k -= 2) isNeeded[whole[k + 1]] |= isNeeded[whole[k]];
  const passed = filterIndices(isNeeded.length, (row) => isNeeded[row]);
  const placeOf = new Int32Array(isNeeded.length);
  for (const [place, row] of passed.entries()) placeOf[row] = place;
  const walk = whole.filter((_, k) => isNeeded[whole[k - (k % 2)]]);
  return {
    stuntDoubles: pickRows(molecules.stuntDouble, passed),
    walk: pickRows(placeOf, walk),
    places: pickRows(placeOf, rows),
  };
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
    if (known?.molecules !== molecules) known = { molecules, part: walkTo(molecules, pickRows(all.object, indices)) };
    walks.set(indices, known);
    const { stuntDoubles, walk, places } = known.part;
    const position = positionsOf(all, frame, stuntDoubles);
    mend(position, walk, closedBox(header, frame));
    return pickRows(position, places, 3);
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
