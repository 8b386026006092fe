import { sum, type Vec3 } from "@simpipe/core";
import { weightsOf, wholeObjects, withoutDoubles } from "./masses.ts";
import type { Snapshot } from "./snapshot.ts";
import { wholePositions } from "./whole-positions.ts";

/** Selected objects, of which no two share their mass. */
export interface Group {
  readonly indices: Int32Array;
  readonly weights: Float64Array;
}

/** Undefined if nothing with a mass is selected. */
export function groupOf(snapshot: Snapshot, selection: string): Group | undefined {
  const indices = withoutDoubles(snapshot.all, snapshot.select(selection));
  const weights = weightsOf(snapshot, indices);
  return sum(weights) > 0 ? { indices, weights } : undefined;
}

/** The weighted mean of vectors that lie three numbers apart. */
export function centreOf(vectors: Float64Array, weights: Float64Array): Vec3 {
  let [x, y, z] = [0, 0, 0];
  for (let n = 0; n < weights.length; n++) {
    x += weights[n] * vectors[3 * n];
    y += weights[n] * vectors[3 * n + 1];
    z += weights[n] * vectors[3 * n + 2];
  }
  const total = sum(weights);
  return [x / total, y / total, z / total];
}

/** The centre of mass of each molecule that has one of `selected`. */
export function moleculeCentres(snapshot: Snapshot, selected: Int32Array): Float64Array {
  const { molecule } = snapshot.all;
  const partsOf = new Map(Array.from(selected, (index): [number, number[]] => [molecule[index], []]));
  for (const index of wholeObjects(snapshot.all)) partsOf.get(molecule[index])?.push(index);
  const parts = Int32Array.from([...partsOf.values()].flat());
  const positions = wholePositions(snapshot, parts);
  const weights = weightsOf(snapshot, parts);
  const centres: number[] = [];
  let first = 0;
  for (const { length } of partsOf.values()) {
    const own = positions.subarray(3 * first, 3 * (first + length));
    centres.push(...centreOf(own, weights.subarray(first, first + length)));
    first += length;
  }
  return Float64Array.from(centres);
}

/** The positions less their weighted mean. */
export function centred(positions: Float64Array, weights: Float64Array): Float64Array {
  const centre = centreOf(positions, weights);
  const offsets = new Float64Array(positions.length);
  for (let k = 0; k < offsets.length; k++) offsets[k] = positions[k] - centre[k % 3];
  return offsets;
}
