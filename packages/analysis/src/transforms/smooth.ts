// A running average, which unlike the other transforms needs several frames at once.
import {
  type Column,
  type Frame,
  type Header,
  isSameColumn,
  mean,
  nearestImageOf,
  normalizeQuaternion,
  objectCount,
  quaternionAt,
  RunError,
  requireColumn,
  sum,
  type Trajectory,
  vectorAt,
} from "@simpipe/core";
import { withColumns } from "./transform.ts";

/** Of the images nearest to where each object is in the middle frame. */
function meanPositions(header: Header, window: readonly Frame[], middle: Frame): Float64Array {
  const centre = requireColumn(middle, "position");
  const means = centre.slice();
  const offset = new Float64Array(3);
  for (const frame of window) {
    const toNearestImage = nearestImageOf(header, frame);
    const { position } = frame.columns;
    for (let at = 0; at < means.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) offset[axis] = position[at + axis] - centre[at + axis];
      toNearestImage(offset);
      for (let axis = 0; axis < 3; axis++) means[at + axis] += offset[axis] / window.length;
    }
  }
  return means;
}

/** q and −q are one rotation, so each takes the sign that agrees with the middle frame's. */
function meanQuaternions(window: readonly Frame[], middle: Column): Float64Array {
  const means = new Float64Array(middle.length);
  for (let row = 0; row < middle.length / 4; row++) {
    for (const { columns } of window) {
      const q = quaternionAt(columns.quaternion, row);
      const sign = sum(q.map((value, k) => value * middle[4 * row + k])) < 0 ? -1 : 1;
      for (let k = 0; k < 4; k++) means[4 * row + k] += sign * q[k];
    }
    means.set(normalizeQuaternion(quaternionAt(means, row)), 4 * row);
  }
  return means;
}

function averaged(header: Header, window: readonly Frame[]): Frame {
  const middle = window[Math.floor((window.length - 1) / 2)];
  const { quaternion } = middle.columns;
  const columns = {
    position: meanPositions(header, window, middle),
    ...(quaternion && { quaternion: meanQuaternions(window, quaternion) }),
  };
  const box = middle.box?.map((own, i) => mean(window.map((frame) => frame.box?.[i] ?? own))) ?? null;
  const corner = middle.origin?.map((own, i) => mean(window.map((frame) => frame.origin?.[i] ?? own)));
  return { ...withColumns(middle, columns), box, origin: corner && vectorAt(corner, 0) };
}

/** Each stretch of `count` frames gives its middle frame, with the mean positions, orientations and box. */
export function smoothed({ name, header, frames }: Trajectory, count: number): Trajectory {
  async function* means(): AsyncGenerator<Frame> {
    const window: Frame[] = [];
    for await (const frame of frames) {
      const [first = frame] = window;
      if (objectCount(first) !== objectCount(frame) || !isSameColumn(first.columns.id, frame.columns.id)) {
        throw new RunError(
          `--smooth: the objects of ${name} change at time ${frame.time}`,
          "Smooth before a selection that changes, or select objects that every frame has.",
        );
      }
      if (window.length === count) window.shift();
      window.push(frame);
      if (window.length === count) yield averaged(header, window);
    }
    if (window.length < count) {
      throw new RunError(`--smooth ${count}: ${name} has only ${window.length} frames`, "Average over fewer.");
    }
  }
  return { name, header, frames: means() };
}
