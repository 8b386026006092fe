// Mends molecules that a face of the box has cut, and puts them into the box in one piece.
import {
  boxCentre,
  closedBox,
  type Frame,
  type Header,
  nearestImageOf,
  periodicAxes,
  requireColumn,
  UsageError,
  type Vec3,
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

/** Each molecule's first object stays where it is. */
export function makingWhole(header: Header): Step {
  const moleculesOf = groupFinder(header, "molecules");
  let known: { molecules: Groups; walk: Int32Array } | undefined;
  function apply(frame: Frame): Frame {
    const molecules = moleculesOf(frame);
    if (known?.molecules !== molecules) known = { molecules, walk: walkOf(molecules) };
    const { walk } = known;
    const toNearestImage = nearestImageOf(header, frame);
    const position = requireColumn(frame, "position").slice();
    for (let k = 0; k < walk.length; k += 2) {
      const at = 3 * walk[k];
      const anchor = 3 * walk[k + 1];
      for (let axis = 0; axis < 3; axis++) position[at + axis] -= position[anchor + axis];
      toNearestImage(position, at);
      for (let axis = 0; axis < 3; axis++) position[at + axis] += position[anchor + axis];
    }
    return withColumns(frame, { position });
  }
  return { header, apply };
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
    const mend = makingWhole(header);
    const groupsOf = groupFinder(header, grouping);
    return {
      header: { ...header, wrapped: true },
      apply(frame) {
        if (!periodicAxes(header, frame).includes(true)) return frame;
        const whole = mend.apply(frame);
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
