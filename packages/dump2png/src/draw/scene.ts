import type { Camera } from "./camera.ts";
import type { Color } from "./colors.ts";

/** For each sample, the nearest surface so far. Solids may therefore be drawn in any order, and may cut each other. */
export interface Scene {
  /** Projects to samples, counted from the corner of the scene. */
  readonly camera: Camera;
  readonly width: number;
  readonly height: number;
  /** Samples along the side of a pixel. */
  readonly samples: number;
  /** Towards the viewer, in samples. `NOTHING` where the background shows. */
  readonly depth: Float32Array;
  readonly color: Uint32Array;
  /** See `packNormal`. */
  readonly normal: Uint16Array;
}

export const NOTHING = -Infinity;
/** In place of a normal: the sample keeps its colour, and casts no shade. */
export const UNLIT = 0;
const NORMAL_STEPS = 127;

/** x and y of a unit normal, a byte each. z follows, as a visible surface faces the viewer. */
export function packNormal(x: number, y: number): number {
  return ((NORMAL_STEPS * x + 128.5) << 8) | (NORMAL_STEPS * y + 128.5);
}

export function normalX(packed: number): number {
  return ((packed >> 8) - 128) / NORMAL_STEPS;
}

export function normalY(packed: number): number {
  return ((packed & 255) - 128) / NORMAL_STEPS;
}

/** Above this a picture is too fine for jagged edges to show, and four samples a pixel would take gigabytes. */
const MOST_SMOOTHED_PIXELS = 16_000_000;

/** An empty scene for the camera's area. It takes over the memory of `spare`, if that is of the same size. */
export function emptyScene({ area, matrix, pixelsPerUnit, depth }: Camera, spare?: Scene): Scene {
  const samples = area.width * area.height > MOST_SMOOTHED_PIXELS ? 1 : 2;
  const width = samples * area.width;
  const height = samples * area.height;
  // The last entries of the x and y rows, which translate.
  const shift: Record<number, number> = { 3: area.left, 7: area.top };
  const camera = {
    area: { left: 0, top: 0, width, height },
    matrix: matrix.map((entry, i) => samples * (entry - (shift[i] ?? 0))),
    pixelsPerUnit: samples * pixelsPerUnit,
    depth: samples * depth,
  };
  const size = width * height;
  const buffers =
    spare?.depth.length === size
      ? spare
      : { depth: new Float32Array(size), color: new Uint32Array(size), normal: new Uint16Array(size) };
  const { color, normal } = buffers;
  return { camera, width, height, samples, depth: buffers.depth.fill(NOTHING), color, normal };
}

/** Records a surface, unless a nearer one hides it. */
export function putSample(scene: Scene, at: number, depth: number, color: Color, normal: number): void {
  if (!(depth > scene.depth[at])) return;
  scene.depth[at] = depth;
  scene.color[at] = color;
  scene.normal[at] = normal;
}
