// What the density profiles share: the axis across which the domain is cut into slabs.

import type { Domain, Snapshot } from "@simpipe/analysis";
import { dot, option, reciprocalVectors, UsageError } from "@simpipe/core";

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
