// Which motion is measured. No option has a default value, so stored partial results need none.
import { option, RunError, type ValuesOf } from "@simpipe/core";

export const AXES_OPTIONS = {
  axes: option.choice("Count the motion along these axes only", ["x", "y", "z", "xy", "xz", "yz", "xyz"]),
};

const MOTION_OPTIONS = {
  "remove-drift": option.boolean("Take out the motion of the whole system's centre of mass"),
  centers: option.choice("Follow the centre of mass of each molecule that has a selected object", ["molecules"]),
};

export const PATH_OPTIONS = {
  ...MOTION_OPTIONS,
  unwrap: option.choice("How to follow objects through a box that changes [default: toroidal]", [
    "toroidal",
    "lattice",
  ]),
};

export const VELOCITY_OPTIONS = {
  ...PATH_OPTIONS,
  "from-positions": option.boolean("Take velocities from the steps between frames [default: if the model has none]"),
};

/** The places of these axes in a vector. */
export function placesOf(axes = "xyz"): number[] {
  return [...axes].map((axis) => "xyz".indexOf(axis));
}

export type MotionOptions = Partial<ValuesOf<typeof AXES_OPTIONS & typeof VELOCITY_OPTIONS>> & {
  readonly dimensions?: number;
};

/**
 * `moving` is such as "xz": the axes along which some object has moved. They fit n dimensions if there are n of them,
 * or if they are among the first n.
 */
export function checkDimensions(moving: string, { axes, dimensions }: MotionOptions): void {
  if (dimensions === undefined || axes !== undefined || moving.length === dimensions) return;
  if ([...moving].every((axis) => "xyz".indexOf(axis) < dimensions)) return;
  throw new RunError(
    `--dimensions is ${dimensions}, but the objects move along ${[...moving].join(", ")}`,
    `Give --axes ${"xyz".slice(0, dimensions)} to count that motion alone. On a tilted or curved track, add --axes xyz.`,
  );
}

export function unionOfAxes(a: string, b: string): string {
  return [..."xyz"].filter((axis) => a.includes(axis) || b.includes(axis)).join("");
}
