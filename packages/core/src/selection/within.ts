import { type Box, boxWidths, minimumImageOf, reciprocalVectors } from "../box.ts";
import { withoutVoids } from "../voids.ts";

/** Cells at least `distance` wide, and not many more of them than there are centres. */
function cellCounts(box: Box, distance: number, centres: number): number[] {
  const most = 8 * centres + 27;
  let counts = boxWidths(box).map((width) => Math.max(1, Math.min(most, Math.floor(width / distance))));
  while (counts[0] * counts[1] * counts[2] > most) {
    const largest = counts.indexOf(Math.max(...counts));
    counts = counts.with(largest, Math.ceil(counts[largest] / 2));
  }
  return counts;
}

/** For each cell along an axis of `count`, itself and its distinct neighbours. */
function adjacentCells(count: number): number[][] {
  return Array.from({ length: count }, (_, k) => [...new Set([k, (k + 1) % count, (k + count - 1) % count])]);
}

/** Marks the `positions` that lie within `distance` of one that `centres` marks, by a linked-cell list of the centres. */
export function markWithin(box: Box, positions: Float64Array, centres: Uint8Array, distance: number): Uint8Array {
  const dense = withoutVoids(box, [positions], distance);
  const [places] = dense.sets;
  const counts = cellCounts(dense.box, distance, centres.length);
  const reciprocal = reciprocalVectors(dense.box);
  const cellAlong = (axis: number, i: number): number => {
    const r = reciprocal[axis];
    const s = r[0] * places[3 * i] + r[1] * places[3 * i + 1] + r[2] * places[3 * i + 2];
    return Math.min(counts[axis] - 1, Math.floor((s - Math.floor(s)) * counts[axis]));
  };
  const first = new Int32Array(counts[0] * counts[1] * counts[2]).fill(-1);
  const next = new Int32Array(centres.length);
  for (let i = 0; i < centres.length; i++) {
    if (!centres[i]) continue;
    const cell = (cellAlong(0, i) * counts[1] + cellAlong(1, i)) * counts[2] + cellAlong(2, i);
    next[i] = first[cell];
    first[cell] = i;
  }

  const shorten = minimumImageOf(box);
  const d = new Float64Array(3);
  const holdsNearCentre = (cell: number, i: number): boolean => {
    for (let j = first[cell]; j >= 0; j = next[j]) {
      for (let axis = 0; axis < 3; axis++) d[axis] = positions[3 * j + axis] - positions[3 * i + axis];
      shorten(d);
      if (d[0] * d[0] + d[1] * d[1] + d[2] * d[2] <= distance * distance) return true;
    }
    return false;
  };
  const adjacent = counts.map(adjacentCells);
  const isNear = (i: number): boolean => {
    const [as, bs, cs] = adjacent.map((cells, axis) => cells[cellAlong(axis, i)]);
    for (const a of as) {
      for (const b of bs) for (const c of cs) if (holdsNearCentre((a * counts[1] + b) * counts[2] + c, i)) return true;
    }
    return false;
  };
  return centres.map((isCentre, i) => isCentre || Number(isNear(i)));
}
