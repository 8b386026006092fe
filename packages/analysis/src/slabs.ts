// What the density profiles share: the axis across which the domain is cut into slabs.

import { dot, option, reciprocalVectors, UsageError } from "@simpipe/core";
import type { Domain } from "./domain.ts";
import type { Snapshot } from "./snapshot.ts";

const AXES = ["x", "y", "z"];

export const axisOption = option.text("The axis of a profile [default: z, or y in two dimensions]", {
  choices: AXES,
  aliases: ["privilegedAxis"],
});

export function settleAxis(axis: string | undefined, { header }: Snapshot): string {
  const { dimensions = 3 } = header;
  if (axis === "z" && dimensions === 2) throw new UsageError("this model has no z axis", "Give --axis x or y.");
  return axis ?? AXES[dimensions - 1];
}

export interface Slabs {
  readonly periodic: boolean;
  /** Between the two faces. */
  readonly width: number;
  /** Each position's distance from the lower face, not wrapped. */
  heights(positions: Float64Array): Float64Array;
}

/** Slabs lie parallel to the two other lattice vectors. They start at the face of the box, wherever it lies. */
export function slabsAcross({ box, corner, widths, periodic }: Domain, axisName: string): Slabs {
  const axis = AXES.indexOf(axisName);
  const normal = reciprocalVectors(box)[axis];
  const [x, y, z] = normal;
  const lowerFace = corner ? dot(normal, corner) : -0.5;
  const heights = (p: Float64Array): Float64Array =>
    new Float64Array(p.length / 3).map(
      (_, n) => (x * p[3 * n] + y * p[3 * n + 1] + z * p[3 * n + 2] - lowerFace) * widths[axis],
    );
  return { periodic: periodic[axis], width: widths[axis], heights };
}

/** An object on the upper face of a box that does not repeat is in the last slab. One outside is in none. */
export function slabAt(share: number, periodic: boolean, slabs: number): number | undefined {
  const inside = periodic ? share - Math.floor(share) : share;
  if (inside < -1e-12 || inside > 1 + 1e-12) return undefined;
  return Math.max(0, Math.min(slabs - 1, Math.floor(inside * slabs)));
}
