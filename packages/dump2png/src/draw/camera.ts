import {
  add,
  type Box,
  conjugate,
  fromAxisAngle,
  latticeVectors,
  multiply,
  type Quaternion,
  RADIANS_PER_DEGREE,
  rotate,
  scale,
  UNIT_VECTORS,
  type Vec3,
} from "@simpipe/core";
import type { Area } from "./canvas.ts";

/** In degrees; see `orientationFrom`. */
export type CameraAngles = readonly [azimuth: number, elevation: number, roll?: number];

/**
 * The rotation from the world to a camera's frame, in which x runs right, y up and z towards the viewer. At zero
 * angles (degrees) the camera stands on −y with z up. Azimuth walks it anticlockwise round z; elevation lifts it.
 */
export function orientationFrom(azimuth: number, elevation: number, roll = 0): Quaternion {
  const turn = (axis: Vec3, degrees: number): Quaternion => fromAxisAngle(axis, degrees * RADIANS_PER_DEGREE);
  return multiply(turn([0, 0, 1], roll), multiply(turn([1, 0, 0], elevation - 90), turn([0, 0, 1], -azimuth)));
}

/** Shows three faces of a box, and looks along no row of a cubic lattice. */
export const OBLIQUE = orientationFrom(24, 17);
/** For a plane model: x runs right and y up. */
export const FROM_ABOVE = orientationFrom(0, 90);

/** The bounds, in a camera's frame, of all that must be in view. */
export interface Extent {
  /** The camera's right, up and backward directions in the world. */
  readonly axes: readonly Vec3[];
  readonly min: number[];
  readonly max: number[];
}

export function emptyExtent(orientation: Quaternion): Extent {
  const axes = UNIT_VECTORS.map((unit) => rotate(conjugate(orientation), unit));
  return { axes, min: axes.map(() => Infinity), max: axes.map(() => -Infinity) };
}

/** Takes in points, three numbers each, and a ball of `radius` around each. */
export function widenExtent({ axes, min, max }: Extent, points: ArrayLike<number>, radius = 0): void {
  axes.forEach(([x, y, z], axis) => {
    for (let i = 0; i < points.length; i += 3) {
      const along = x * points[i] + y * points[i + 1] + z * points[i + 2];
      if (!Number.isFinite(along)) continue;
      if (along - radius < min[axis]) min[axis] = along - radius;
      if (along + radius > max[axis]) max[axis] = along + radius;
    }
  });
}

/** Bit k of a corner's index says whether it lies along lattice vector k from `origin`, the lowest corner. */
export function boxCorners(box: Box, origin: Vec3): Vec3[] {
  const edges = latticeVectors(box);
  return Array.from({ length: 8 }, (_, corner) =>
    edges.reduce((point, edge, k) => add(point, scale(edge, (corner >> k) & 1)), origin),
  );
}

/** An empty extent, or a single point, counts as a unit cube. */
function sizeOf({ min, max }: Extent): number[] {
  const size = max.map((high, axis) => high - min[axis]);
  const largest = Math.max(...size);
  return size.map((length) => (largest > 0 ? Math.max(length, largest / 1000) : 1));
}

/** Width over height. */
export function aspectOf(extent: Extent): number {
  const [width, height] = sizeOf(extent);
  return width / height;
}

/** An orthographic projection, so that one scale bar holds at every depth. */
export interface Camera {
  readonly area: Area;
  readonly pixelsPerUnit: number;
  /** Three rows of four. They take a point to pixels: x right, y down, and z towards the viewer from the middle. */
  readonly matrix: Float64Array;
  /** From the nearest to the farthest of what is in view, in pixels. */
  readonly depth: number;
}

/** The camera that centres `extent` in `area`, and at zoom 1 just fits it in. */
export function cameraFor(extent: Extent, area: Area, zoom = 1): Camera {
  const [width, height, depth] = sizeOf(extent);
  const pixelsPerUnit = zoom * 0.99 * Math.min(area.width / width, area.height / height);
  const target = [area.left + area.width / 2, area.top + area.height / 2, 0];
  const rows = extent.axes.flatMap((direction, axis) => {
    const factor = axis === 1 ? -pixelsPerUnit : pixelsPerUnit;
    const middle = (extent.min[axis] + extent.max[axis]) / 2 || 0;
    return [...scale(direction, factor), target[axis] - factor * middle];
  });
  return { area, pixelsPerUnit, matrix: Float64Array.from(rows), depth: depth * pixelsPerUnit };
}

export function project({ matrix: m }: Camera, point: Vec3): Vec3 {
  return [
    m[0] * point[0] + m[1] * point[1] + m[2] * point[2] + m[3],
    m[4] * point[0] + m[5] * point[1] + m[6] * point[2] + m[7],
    m[8] * point[0] + m[9] * point[1] + m[10] * point[2] + m[11],
  ];
}
