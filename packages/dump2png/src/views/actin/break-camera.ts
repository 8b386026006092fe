// The camera that shows the break best: the bead leaves in the picture's plane, and the shell gapes in it.
import {
  add,
  conjugate,
  cross,
  dot,
  type Frame,
  fromAxes,
  fromAxisAngle,
  type Header,
  multiply,
  norm,
  normalize,
  option,
  type Quaternion,
  RADIANS_PER_DEGREE,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { ACTIN_TYPES } from "@simpipe/io";
import { orientationFrom } from "../../draw/index.ts";
import type { FrameSource } from "../../view.ts";
import { parameterOf } from "./run-settings.ts";

const ROLL_STEP_DEGREES = 0.5;

/** Each turns the side view into another. The letters are Comet's. */
const PROJECTIONS = {
  x: fromAxisAngle([0, 0, 1], 0),
  y: fromAxisAngle([0, 1, 0], -Math.PI / 2),
  z: fromAxisAngle([1, 0, 0], Math.PI / 2),
};

export const projectionOption = option.choice(
  "See the break from the side (x), head on (y) or from above (z) [default: x]",
  Object.keys(PROJECTIONS),
);

export const depthOption = option.number("Show what lies within this distance of the bead's plane", {
  bounds: {
    positive: true,
  },
});

export interface Break {
  /** The frame at which symmetry broke, or else the last. */
  readonly frame: Frame;
  /** As the last frame knows it. */
  readonly direction?: Vec3;
}

export async function findBreak(source: FrameSource): Promise<Break> {
  let found: Break = { frame: source.first };
  for await (const frame of source.history()) {
    const { breakDirection } = frame.columns;
    const direction = breakDirection?.length === 3 ? normalize(vectorAt(breakDirection, 0)) : undefined;
    if (direction && norm(direction) > 0) found = { frame: found.direction ? found.frame : frame, direction };
    else if (!found.direction) found = { frame };
  }
  return found;
}

/** The unit vector across `direction` along which the mature nodes spread the most, by Σ|offset from the bead|. */
function widestAcross(direction: Vec3, { columns: { position, type } }: Frame): Vec3 {
  const u = normalize(cross(direction, Math.abs(direction[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const v = cross(direction, u);
  const offsets: number[] = [];
  for (let node = 1; 3 * node < position.length; node++) {
    const offset = subtract(vectorAt(position, node), vectorAt(position, 0));
    if (type?.[node] !== ACTIN_TYPES.harbinger) offsets.push(dot(offset, u), dot(offset, v));
  }
  let widest = u;
  let largest = 0;
  for (let degrees = 0; degrees < 180; degrees += ROLL_STEP_DEGREES) {
    const cosine = Math.cos(degrees * RADIANS_PER_DEGREE);
    const sine = Math.sin(degrees * RADIANS_PER_DEGREE);
    let spread = 0;
    for (let at = 0; at < offsets.length; at += 2) spread += Math.abs(cosine * offsets[at] + sine * offsets[at + 1]);
    if (spread > largest) [widest, largest] = [add(scale(u, cosine), scale(v, sine)), spread];
  }
  return widest;
}

function sideView(header: Header, { frame, direction }: Break): Quaternion {
  if (!direction || parameterOf(header, "NO_SYMBREAK_ROTATION", false)) return orientationFrom(90, 0);
  const up = widestAcross(direction, frame);
  const toRight = conjugate(fromAxes(direction, up, cross(direction, up)));
  const heading = parameterOf(header, "SYM_BREAK_TO_RIGHT", true) ? 0 : Math.atan2(direction[2], direction[1]);
  return multiply(fromAxisAngle([0, 0, 1], heading), toRight);
}

/** Turns the world into the camera's frame. */
export function breakCamera(header: Header, found: Break, projection = "x"): Quaternion {
  return multiply(PROJECTIONS[projection as keyof typeof PROJECTIONS], sideView(header, found));
}
