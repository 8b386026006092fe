import {
  add,
  cross,
  dot,
  type Quaternion,
  rotate,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { project } from "./camera.ts";
import type { Color } from "./colors.ts";
import { packNormal, putSample, type Scene } from "./scene.ts";
import { forRowsNear } from "./strokes.ts";

/** In samples: anything thinner could fall between them. */
export const LEAST_RADIUS = 0.75;
const DEPTH_LAYERS = 256;

function fillSphere(scene: Scene, cx: number, cy: number, cz: number, radius: number, color: Color): void {
  const { width, height, depth } = scene;
  const inverse = 1 / radius;
  const bottom = Math.min(height - 1, Math.floor(cy + radius - 0.5));
  for (let y = Math.max(0, Math.ceil(cy - radius - 0.5)); y <= bottom; y++) {
    const dy = y + 0.5 - cy;
    const chordSquared = radius * radius - dy * dy;
    const chord = Math.sqrt(chordSquared);
    const front = cz + chord;
    const row = (y | 0) * width;
    const last = Math.min(width - 1, Math.floor(cx + chord - 0.5));
    for (let x = Math.max(0, Math.ceil(cx - chord - 0.5)); x <= last; x++) {
      const at = row + (x | 0);
      if (depth[at] >= front) continue;
      const dx = x + 0.5 - cx;
      putSample(scene, at, cz + Math.sqrt(chordSquared - dx * dx), color, packNormal(dx * inverse, dy * inverse));
    }
  }
}

export function drawSphere(scene: Scene, centre: Vec3, radius: number, color: Color): void {
  const [x, y, z] = project(scene.camera, centre);
  fillSphere(scene, x, y, z, Math.max(LEAST_RADIUS, radius * scene.camera.pixelsPerUnit), color);
}

/** A counting sort into layers of depth, the nearest first. */
function frontToBack({ camera }: Scene, centres: ArrayLike<number>): Int32Array {
  const layers = new Uint8ClampedArray(centres.length / 3);
  const starts = new Int32Array(DEPTH_LAYERS + 1);
  for (let i = 0; i < layers.length; i++) {
    layers[i] = DEPTH_LAYERS * (0.5 - project(camera, vectorAt(centres, i))[2] / camera.depth);
    starts[layers[i] + 1]++;
  }
  for (let layer = 0; layer < DEPTH_LAYERS; layer++) starts[layer + 1] += starts[layer];
  const order = new Int32Array(layers.length);
  for (let i = 0; i < layers.length; i++) order[starts[layers[i]]++] = i;
  return order;
}

/** Many spheres, faster than one by one: the near ones go first, so the hidden ones cost little. Radius 0 draws none. */
export function drawSpheres(
  scene: Scene,
  centres: ArrayLike<number>,
  radii: ArrayLike<number>,
  colors: ArrayLike<Color>,
): void {
  for (const i of frontToBack(scene, centres)) {
    if (radii[i] > 0) drawSphere(scene, vectorAt(centres, i), radii[i], colors[i]);
  }
}

/** `semiAxes` lie along the body's x, y and z, which `orientation` turns into the world. */
export function drawEllipsoid(scene: Scene, centre: Vec3, semiAxes: Vec3, orientation: Quaternion, color: Color): void {
  const { camera, width } = scene;
  const middle = project(camera, centre);
  const [a, b, c] = semiAxes.map((length, k) => {
    const tip = add(centre, rotate(orientation, scale(UNIT_VECTORS[k], length)));
    return subtract(project(camera, tip), middle);
  });
  // With the dual vectors d of the axes, the surface is pᵀQp = 1 for Q = Σ d dᵀ, and its normal lies along Qp.
  const duals = [cross(b, c), cross(c, a), cross(a, b)].map((dual) => scale(dual, 1 / dot(a, cross(b, c))));
  const entry = (i: number, j: number): number => duals.reduce((sum, dual) => sum + dual[i] * dual[j], 0);
  const xx = entry(0, 0);
  const xy = entry(0, 1);
  const xz = entry(0, 2);
  const yy = entry(1, 1);
  const yz = entry(1, 2);
  const zz = entry(2, 2);
  const reach = Math.max(...semiAxes) * camera.pixelsPerUnit;
  forRowsNear(middle, middle, reach, camera.area, (y, first, last) => {
    const py = y + 0.5 - middle[1];
    for (let x = first; x <= last; x++) {
      const px = x + 0.5 - middle[0];
      const half = xz * px + yz * py;
      const discriminant = half * half - zz * (xx * px * px + 2 * xy * px * py + yy * py * py - 1);
      if (discriminant < 0) continue;
      const pz = (Math.sqrt(discriminant) - half) / zz;
      const nx = xx * px + xy * py + xz * pz;
      const ny = xy * px + yy * py + yz * pz;
      const inverse = 1 / Math.sqrt(nx * nx + ny * ny + discriminant);
      putSample(scene, y * width + x, middle[2] + pz, color, packNormal(nx * inverse, ny * inverse));
    }
  });
}
