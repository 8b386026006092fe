// Shifts, turns and stretches.
import {
  add,
  conjugate,
  type Frame,
  type Quaternion,
  requireColumn,
  rotate,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { seenFrom } from "./reorigin.ts";
import { withColumns } from "./transform.ts";

/** The box stays where it is. */
export function translated(frame: Frame, shift: Vec3): Frame {
  const position = requireColumn(frame, "position").slice();
  for (let at = 0; at < position.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) position[at + axis] += shift[axis];
  }
  return withColumns(frame, { position });
}

/** r′ = R (r − pivot) + shift. Vectors, orientations and the box turn too. */
export function rotated(frame: Frame, turn: Quaternion, pivot: Vec3 = ZERO, shift: Vec3 = ZERO): Frame {
  const axes = UNIT_VECTORS.map((axis) => rotate(conjugate(turn), axis));
  const turned = seenFrom({ centre: pivot, axes }, frame, shift);
  return { ...turned, origin: frame.origin && add(rotate(turn, subtract(frame.origin, pivot)), shift) };
}

/** Multiplies x, y and z of the positions and the box. A rigid body keeps its shape. */
export function scaled(frame: Frame, factors: Vec3): Frame {
  const stretch = (value: number, i: number): number => value * factors[i % 3];
  return {
    ...withColumns(frame, { position: requireColumn(frame, "position").map(stretch) }),
    box: frame.box?.map(stretch) ?? null,
    origin: frame.origin && vectorAt(frame.origin.map(stretch), 0),
  };
}
