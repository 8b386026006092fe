import {
  type Frame,
  type Header,
  type Quaternion,
  quaternionAt,
  quote,
  Random,
  rotate,
  tryNumber,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { parameterOf } from "./run-settings.ts";

/** Whether a node carries the red label. */
export type Speckle = (frame: Frame, node: number) => boolean;

/** A node keeps its label from frame to frame. */
function scattered(share: number): Speckle {
  const random = new Random(0);
  return ({ columns: { id } }, node) => {
    random.reseed(id?.[node] ?? node);
    return random.uniform() < share;
  };
}

/** Rings of nodes born at one time, and spokes of nodes born at one place, near the bead's rim as the camera sees it. */
function grid(header: Header, camera: Quaternion): Speckle {
  const period = parameterOf(header, "SPECKLEGRIDPERIOD", 1);
  const duration = parameterOf(header, "SPECKLEGRIDTIMEWIDTH", 0.1);
  const halfWidth = parameterOf(header, "SPECKLEGRIDSTRIPEWIDTH", 10);
  const spokes = parameterOf(header, "RADIAL_SEGMENTS", 12);
  return ({ time, columns: { age, birthNormal, beadOrientation } }, node) => {
    if (!age || !birthNormal || !beadOrientation) return false;
    const [a, b, c] = vectorAt(birthNormal, node);
    // The dump stores each component as a byte.
    const normal: Vec3 = [a / 127.5 - 1, b / 127.5 - 1, c / 127.5 - 1];
    const [x, y, depth] = rotate(camera, rotate(quaternionAt(beadOrientation, 0), normal));
    if (Math.abs(depth) > 0.5) return false;
    const sector = (spokes * Math.atan2(y, x)) / (2 * Math.PI);
    return (time - age[node] + period / 2) % period < duration || Math.abs(sector - Math.round(sector)) < halfWidth;
  };
}

/** `choice` is "grid" or the share of nodes to label. Without one, the run's parameter file decides. */
export function speckleFor(header: Header, camera: Quaternion, choice?: string): Speckle | undefined {
  if (choice === undefined && !parameterOf(header, "SPECKLE", false)) return undefined;
  if (choice === undefined ? parameterOf(header, "SPECKLEGRID", false) : choice === "grid") return grid(header, camera);
  if (choice === undefined) return scattered(parameterOf(header, "SPECKLE_FACTOR", 1));
  const share = tryNumber(choice) ?? -1;
  if (share >= 0 && share <= 1) return share > 0 ? scattered(share) : undefined;
  throw new UsageError(`--speckle cannot be ${quote(choice)}`, "Give grid, or a share from 0 to 1 such as 0.02.");
}
