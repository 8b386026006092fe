import { GOLDEN_ANGLE } from "@simpipe/core";
import { NOTHING, normalX, normalY, type Scene, UNLIT } from "./scene.ts";

// Ambient occlusion from the depth buffer. Each pixel probes a few places around it for surfaces that rise above its
// tangent plane. The pixels of a 4 × 4 tile probe different places, and a mean over such a tile joins their findings.
const TILE = 4;
const PROBES = 8;
/** How far the probes reach, as a share of the scene's shorter side. */
const REACH = 0.075;
/** The sine of the least angle above the tangent plane that counts: normals are rounded. */
const LEAST_RISE = 0.08;

/** One sample of each pixel, without what is unlit. */
interface Relief {
  readonly width: number;
  readonly height: number;
  /** In pixels. */
  readonly depth: Float32Array;
  readonly normal: Uint16Array;
  /** Room for the occlusion, and for its half-smoothed form. */
  readonly work: readonly Float32Array[];
}

/** Scenes that share their memory share this too. */
const reliefs = new WeakMap<Scene["depth"], Relief>();

function reliefOf(scene: Scene): Relief {
  const { samples } = scene;
  const width = scene.width / samples;
  const height = scene.height / samples;
  const plane = (): Float32Array => new Float32Array(width * height);
  const {
    depth = plane(),
    normal = new Uint16Array(width * height),
    work = [plane(), plane()],
  } = reliefs.get(scene.depth) ?? {};
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const at = samples * (y * scene.width + x);
      normal[pixel] = scene.normal[at];
      depth[pixel] = normal[pixel] === UNLIT ? NOTHING : scene.depth[at] / samples;
    }
  }
  const relief = { width, height, depth, normal, work };
  reliefs.set(scene.depth, relief);
  return relief;
}

/** x and y of each probe of each pixel of a tile. They lie on a spiral that is densest at the centre. */
function probeOffsets(reach: number): Int32Array {
  const count = TILE * TILE * PROBES;
  const offsets = new Int32Array(2 * count);
  for (let n = 0; n < count; n++) {
    const radius = 1.5 + reach * ((n + 0.5) / count) ** 1.6;
    const slot = ((7 * n) % (TILE * TILE)) * PROBES + Math.floor(n / (TILE * TILE));
    offsets[2 * slot] = Math.round(radius * Math.cos(n * GOLDEN_ANGLE));
    offsets[2 * slot + 1] = Math.round(radius * Math.sin(n * GOLDEN_ANGLE));
  }
  return offsets;
}

function probeRow(relief: Relief, y: number, offsets: Int32Array, reach: number, out: Float32Array): void {
  const { width, height, depth, normal } = relief;
  // What floats far in front shades less.
  const fading = 1 / (4 * reach) ** 2;
  for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
    const z = depth[pixel];
    if (z === NOTHING) continue;
    const nx = normalX(normal[pixel]);
    const ny = normalY(normal[pixel]);
    const nz = Math.sqrt(Math.max(0, 1 - nx * nx - ny * ny));
    const first = 2 * PROBES * ((y % TILE) * TILE + (x % TILE));
    let sum = 0;
    for (let k = first; k < first + 2 * PROBES; k += 2) {
      const dx = offsets[k];
      const dy = offsets[k + 1];
      if (x + dx < 0 || x + dx >= width || y + dy < 0 || y + dy >= height) continue;
      const dz = depth[pixel + dy * width + dx] - z;
      const rise = dx * nx + dy * ny + dz * nz;
      if (!(rise > 0)) continue;
      const squared = dx * dx + dy * dy + dz * dz;
      sum += Math.max(0, rise / Math.sqrt(squared) - LEAST_RISE) / (1 + squared * fading);
    }
    out[pixel] = sum / PROBES;
  }
}

/** The mean over `TILE` pixels, `stride` apart, of those that lie on the same surface. */
function smooth(depth: Float32Array, from: Float32Array, to: Float32Array, stride: number, gap: number): void {
  for (let pixel = 0; pixel < depth.length; pixel++) {
    const z = depth[pixel];
    if (z === NOTHING) continue;
    let sum = 0;
    let count = 0;
    for (let k = 0, other = pixel - stride; k < TILE; k++, other += stride) {
      if (other < 0 || other >= depth.length || Math.abs(depth[other] - z) > gap) continue;
      sum += from[other];
      count++;
    }
    to[pixel] = sum / count;
  }
}

/** For each pixel, roughly the share of the sky that nearby surfaces hide. */
export function ambientOcclusion(scene: Scene): Float32Array {
  const relief = reliefOf(scene);
  const { width, height, depth } = relief;
  const reach = REACH * Math.min(width, height);
  const offsets = probeOffsets(reach);
  const [occlusion, between] = relief.work;
  occlusion.fill(0);
  for (let y = 0; y < height; y++) probeRow(relief, y, offsets, reach, occlusion);
  const gap = Math.max(8, reach / 4);
  smooth(depth, occlusion, between, 1, gap);
  smooth(depth, between, occlusion, width, gap);
  return occlusion;
}
