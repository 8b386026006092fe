import { add, cross, normalize, subtract, type Vec3 } from "@simpipe/core";
import { project } from "./camera.ts";
import type { Color } from "./colors.ts";
import { packNormal, putSample, type Scene } from "./scene.ts";

/** Neighbouring faces overlap by this share of a side, so that rounding opens no cracks. */
const SEAM = 1e-6;

/**
 * The flat parallelogram with sides `u` and `v` from `corner`, such as the face of a voxel; either side shows.
 * A `normal` in the world replaces its own for the lighting, which makes a stepped surface look smooth.
 */
export function drawFace(scene: Scene, corner: Vec3, u: Vec3, v: Vec3, color: Color, normal?: Vec3): void {
  const { camera, width, height } = scene;
  const origin = project(camera, corner);
  const seen = (vector: Vec3): Vec3 => subtract(project(camera, add(corner, vector)), origin);
  const a = seen(u);
  const b = seen(v);
  const area = a[0] * b[1] - a[1] * b[0];
  if (Math.abs(area) < 1e-9) return;
  const facing = normalize(normal ? seen(normal) : area > 0 ? cross(a, b) : cross(b, a));
  const packed = packNormal(facing[0], facing[1]);
  const low = (k: number): number => Math.max(0, Math.floor(origin[k] + Math.min(0, a[k]) + Math.min(0, b[k])));
  const high = (k: number): number => origin[k] + Math.max(0, a[k]) + Math.max(0, b[k]);
  const left = low(0);
  const right = Math.min(width, high(0));
  const bottom = Math.min(height, high(1));
  for (let y = low(1); y < bottom; y++) {
    const py = y + 0.5 - origin[1];
    for (let x = left; x < right; x++) {
      const px = x + 0.5 - origin[0];
      const s = (px * b[1] - py * b[0]) / area;
      const t = (py * a[0] - px * a[1]) / area;
      if (s < -SEAM || s > 1 + SEAM || t < -SEAM || t > 1 + SEAM) continue;
      putSample(scene, y * width + x, origin[2] + s * a[2] + t * b[2], color, packed);
    }
  }
}
