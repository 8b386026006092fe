// A search has only so many cells for each point, so empty space would make its cells large and the search quadratic.
import { type Box, boxVolume, latticeVectors, reciprocalVectors } from "./box.ts";
import { sum } from "./statistics.ts";
import { norm, scale, type Vec3 } from "./vector.ts";

/** With more cubes of side `reach` than this for each point, a box is mostly empty. */
const SPARSE = 32;
/** So many slabs apart, points are out of each other's reach. */
const WIDEST_GAP = 3;

/**
 * Narrows the empty stretches along one lattice vector, in the copies in `sets`, and gives the shortened vector.
 * `normal` is its reciprocal vector. Points move only along `vector`, so they keep their places along the other two.
 */
function closeGaps(sets: readonly Float64Array[], vector: Vec3, normal: Vec3, reach: number): Vec3 {
  const slabs = Math.floor(1 / (norm(normal) * reach));
  if (slabs <= WIDEST_GAP) return vector;
  const slabOf = (set: Float64Array, at: number): number =>
    Math.floor(slabs * (normal[0] * set[at] + normal[1] * set[at + 1] + normal[2] * set[at + 2]));
  const wrapped = (slab: number): number => slab - slabs * Math.floor(slab / slabs);
  const places = new Map<number, number>();
  for (const set of sets) for (let at = 0; at < set.length; at += 3) places.set(wrapped(slabOf(set, at)), 0);
  const occupied = Float64Array.from(places.keys()).sort();
  let next = 0;
  occupied.forEach((slab, n) => {
    places.set(slab, next);
    next += Math.min(WIDEST_GAP, (occupied[n + 1] ?? occupied[0] + slabs) - slab);
  });
  for (const set of sets) {
    for (let at = 0; at < set.length; at += 3) {
      const slab = slabOf(set, at);
      const shift = ((places.get(wrapped(slab)) as number) - slab) / slabs;
      for (let axis = 0; axis < 3; axis++) set[at + axis] += shift * vector[axis];
    }
  }
  return scale(vector, next / slabs);
}

/** A periodic box and points in it with the same separations below `reach`, and no others, but without wide voids. */
export function withoutVoids(box: Box, sets: Float64Array[], reach: number): { box: Box; sets: Float64Array[] } {
  const points = sum(sets.map((set) => set.length / 3));
  if (!(reach > 0 && points > 0) || boxVolume(box) < SPARSE * points * reach ** 3) return { box, sets };
  const copies = sets.map((set) => set.slice());
  const normals = reciprocalVectors(box);
  return {
    box: latticeVectors(box).flatMap((vector, k) => closeGaps(copies, vector, normals[k], reach)),
    sets: copies,
  };
}
