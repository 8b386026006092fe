import { add, normalize, type Vec3 } from "@simpipe/core";
import type { Camera } from "./camera.ts";
import { blendPixel, type Canvas } from "./canvas.ts";
import { rgb } from "./colors.ts";
import { ambientOcclusion } from "./occlusion.ts";
import { emptyScene, NOTHING, normalX, normalY, type Scene, UNLIT } from "./scene.ts";

/** From the upper left, in the scene's frame, where y runs down. */
const LIGHT = normalize([-0.45, -0.6, 0.75]);
const HALFWAY = normalize(add(LIGHT, [0, 0, 1]));
/** The occlusion at which a surface has lost half of the light that it can lose, and the light that is always left. */
const HALF_OCCLUDED = 0.3;
const LEAST_LIGHT = 0.14;
/** How far the farthest surface fades into the background. */
const HAZE = 0.35;

let lighting: Float32Array | undefined;

/** For each packed normal: the factor on the surface's colour, and the white of its highlight. */
function lightingTable(): Float32Array {
  const table = new Float32Array(2 << 16);
  for (let packed = 0; packed < 1 << 16; packed++) {
    const x = normalX(packed);
    const y = normalY(packed);
    const z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
    const towards = (v: Vec3): number => x * v[0] + y * v[1] + z * v[2];
    // Light that wraps past the terminator keeps the far side readable; a dark rim outlines each solid.
    const diffuse = 0.5 + 0.6 * Math.max(0, (towards(LIGHT) + 0.3) / 1.3);
    const rim = 0.5 + 0.5 * Math.min(1, z / 0.38) ** 2;
    const gloss = Math.max(0, towards(HALFWAY)) ** 8;
    table[2 * packed] = diffuse * rim;
    table[2 * packed + 1] = 255 * (0.26 * gloss ** 8 + 0.07 * gloss);
  }
  table.set([1, 0], 2 * UNLIT);
  return table;
}

/** Exposed surfaces stay bright, and hollows darken quickly. */
function openness(occlusion: number): number {
  const relative = occlusion / HALF_OCCLUDED;
  return LEAST_LIGHT + (1 - LEAST_LIGHT) / (1 + relative * Math.sqrt(relative));
}

/** Where a scene's top left corner lies on a canvas. */
interface Target {
  readonly canvas: Canvas;
  readonly left: number;
  readonly top: number;
}

function shadeRow(scene: Scene, y: number, table: Float32Array, occlusion: Float32Array, target: Target): void {
  const { samples, depth, color, normal } = scene;
  const { canvas, left, top } = target;
  const width = scene.width / samples;
  for (let x = 0; x < width; x++) {
    const open = openness(occlusion[y * width + x]);
    let red = 0;
    let green = 0;
    let blue = 0;
    let z = 0;
    let count = 0;
    for (let j = 0; j < samples; j++) {
      for (let i = 0, at = (samples * y + j) * scene.width + samples * x; i < samples; i++, at++) {
        if (depth[at] === NOTHING) continue;
        const light = table[2 * normal[at]] * open;
        const gleam = table[2 * normal[at] + 1] * open;
        red += Math.min(255, (color[at] >> 16) * light + gleam);
        green += Math.min(255, ((color[at] >> 8) & 255) * light + gleam);
        blue += Math.min(255, (color[at] & 255) * light + gleam);
        z += depth[at];
        count++;
      }
    }
    if (count === 0) continue;
    const haze = HAZE * Math.max(0, Math.min(1, 0.5 - z / count / scene.camera.depth)) ** 2;
    const kept = (1 - haze) / count;
    const shade = rgb(
      red * kept + (canvas.background >> 16) * haze,
      green * kept + ((canvas.background >> 8) & 255) * haze,
      blue * kept + (canvas.background & 255) * haze,
    );
    blendPixel(canvas, left + x, top + y, shade, count / (samples * samples));
  }
}

/** A film draws on one canvas throughout, so its scenes can share their memory. */
const lastScenes = new WeakMap<Canvas, Scene>();

/** Lets `fill` draw solids, then lights them and lays them over the camera's area of the canvas. */
export function drawScene(canvas: Canvas, camera: Camera, fill: (scene: Scene) => void): void {
  const scene = emptyScene(camera, lastScenes.get(canvas));
  lastScenes.set(canvas, scene);
  fill(scene);
  lighting ??= lightingTable();
  const occlusion = ambientOcclusion(scene);
  const { left, top, height } = camera.area;
  for (let y = 0; y < height; y++) shadeRow(scene, y, lighting, occlusion, { canvas, left, top });
}
