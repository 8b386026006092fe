// A search has only so many cells for each point, so empty space would make its cells large and the search quadratic.
import { type Box, boxVolume, isOrthogonal, orthogonalBox } from "./box.ts";
import { sum } from "./statistics.ts";

/** With more cubes of side `reach` than this for each point, a box is mostly empty. */
const SPARSE = 32;
/** So many slabs apart, points are out of each other's reach. */
const WIDEST_GAP = 3;

/** Narrows the empty stretches along one axis of the copies in `sets`, and gives the new period. */
function closeGaps(sets: readonly Float64Array[], axis: number, period: number, reach: number): number {
  const slabs = Math.floor(period / reach);
  if (slabs <= WIDEST_GAP) return period;
  const width = period / slabs;
  const wrapped = (slab: number): number => slab - slabs * Math.floor(slab / slabs);
  const places = new Map<number, number>();
  for (const set of sets) for (let k = axis; k < set.length; k += 3) places.set(wrapped(Math.floor(set[k] / width)), 0);
  const occupied = Float64Array.from(places.keys()).sort();
  let next = 0;
  occupied.forEach((slab, n) => {
    places.set(slab, next);
    next += Math.min(WIDEST_GAP, (occupied[n + 1] ?? occupied[0] + slabs) - slab);
  });
  for (const set of sets) {
    for (let k = axis; k < set.length; k += 3) {
      const slab = Math.floor(set[k] / width);
      set[k] += ((places.get(wrapped(slab)) as number) - slab) * width;
    }
  }
  return next * width;
}

/** A periodic box and points in it with the same separations below `reach`, and no others, but without wide voids. */
export function withoutVoids(box: Box, sets: Float64Array[], reach: number): { box: Box; sets: Float64Array[] } {
  const points = sum(sets.map((set) => set.length / 3));
  if (!isOrthogonal(box) || !(reach > 0 && points > 0) || boxVolume(box) < SPARSE * points * reach ** 3)
    return { box, sets };
  const copies = sets.map((set) => set.slice());
  const [x, y, z] = [0, 1, 2].map((axis) => closeGaps(copies, axis, Math.abs(box[4 * axis]), reach));
  return { box: orthogonalBox(x, y, z), sets: copies };
}
