import {
  add,
  boxOrigin,
  closedBox,
  type Frame,
  periodicAxes,
  requireColumn,
  type Vec3,
  wrapperOf,
  ZERO,
} from "@simpipe/core";
import { type Transform, withColumns } from "./transform.ts";

/** Moves each atom or rigid body to its image in the box around `centre`. */
export function wrapping(centre: Vec3 = ZERO): Transform {
  return (header) => ({
    header: { ...header, wrapped: true },
    apply(frame) {
      const wrap = wrapperOf(closedBox(header, frame));
      const position = requireColumn(frame, "position").slice();
      for (let at = 0; at < position.length; at += 3) {
        for (let axis = 0; axis < 3; axis++) position[at + axis] -= centre[axis];
        wrap(position, at);
        for (let axis = 0; axis < 3; axis++) position[at + axis] += centre[axis];
      }
      const repeats = periodicAxes(header, frame).includes(true);
      const origin = repeats ? originAround(centre, frame) : frame.origin;
      return { ...withColumns(frame, { position }), origin };
    },
  });
}

export function originAround(centre: Vec3, { box }: Frame): Vec3 | undefined {
  return centre.every((value) => value === 0) ? undefined : add(centre, boxOrigin({ box }));
}
