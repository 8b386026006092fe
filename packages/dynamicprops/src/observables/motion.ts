// Positions and velocities: of the objects, of their molecules' centres, or from the centre of the system.
import { centreOf, type Snapshot, weightsOf, wholeObjects } from "@simpipe/analysis";
import { velocitiesOf, warn } from "@simpipe/core";
import { pathsOf, takesDifferences } from "../motion/motion.ts";
import type { MotionOptions } from "../motion/options.ts";
import type { Observable, Recipe } from "../recipe.ts";

export const paths: Observable = { width: 3, reads: "paths", values: pathsOf };

/** `areSteps`: they come from positions. */
export function velocities(areSteps: boolean): Observable {
  return {
    width: 3,
    reads: "velocities",
    // An object that is new has made no step yet.
    mayBeMissing: areSteps,
    values: ({ all, frame }, indices) => velocitiesOf(all, frame, indices),
  };
}

export function settleVelocities(options: MotionOptions, { header, frame }: Snapshot): { areSteps: boolean } {
  return { areSteps: takesDifferences(header, frame, options) };
}

/**
 * The mass-weighted mean of a vector over the molecule of each of `indices`. A molecule that a face cuts gets a centre
 * that is off by a constant, which no displacement sees.
 */
export function overMolecules(vector: Observable, snapshot: Snapshot, indices: Int32Array): Float64Array {
  const { all } = snapshot;
  const rowOf = new Map(Array.from(indices, (index, row) => [all.molecule[index], row]));
  const parts = wholeObjects(all).filter((index) => rowOf.has(all.molecule[index]));
  const weights = weightsOf(snapshot, parts);
  const values = vector.values(snapshot, parts);
  const moments = new Float64Array(3 * indices.length);
  const totals = new Float64Array(indices.length);
  parts.forEach((index, n) => {
    const row = rowOf.get(all.molecule[index]) as number;
    totals[row] += weights[n];
    for (let axis = 0; axis < 3; axis++) moments[3 * row + axis] += weights[n] * values[3 * n + axis];
  });
  return moments.map((moment, k) => moment / totals[Math.floor(k / 3)]);
}

/** The vector of each object, or with `--centers` of each molecule. */
export function motionOf(vector: Observable, { centers }: MotionOptions): Pick<Recipe, "subjects" | "observable"> {
  if (!centers) return { observable: vector };
  const values: Observable["values"] = (snapshot, indices) => overMolecules(vector, snapshot, indices);
  return { subjects: "molecules", observable: { ...vector, values } };
}

/** From the centre of mass of the whole system. */
export const pathsFromCentre: Observable = {
  ...paths,
  values(snapshot, indices) {
    if (snapshot.index === 0 && snapshot.header.wrapped) {
      warn(
        "the positions are wrapped, so the centre of mass is right only if no face cuts the system in its first frame.",
      );
    }
    const objects = wholeObjects(snapshot.all);
    const centre = centreOf(pathsOf(snapshot, objects), weightsOf(snapshot, objects));
    return pathsOf(snapshot, indices).map((value, k) => value - centre[k % 3]);
  },
};
