import { RADIANS_PER_DEGREE, type Random } from "@simpipe/core";
import type { Settings } from "../settings.ts";
import type { Crack } from "./crack-setting.ts";
import type { Bounds, Graph } from "./graph.ts";

function randomCrack({ left, bottom, width, height }: Bounds, random: Random): Crack {
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const size = (width + height) / 2;
  const x = left + between(0.2, 0.8) * width;
  const y = bottom + between(0.2, 0.8) * height;
  return [x, y, between(0.01, 0.02) * size, between(0.05, 0.06) * size, between(0, 90)];
}

/** The notch, the listed cracks and the random ones. */
export function cracksOf(settings: Settings, bounds: Bounds, random: Random): Crack[] {
  const { left, bottom, width, height } = bounds;
  const notch: Crack = [left + width, bottom + height / 2, width / 2, height / 10, 0];
  const drawn = Array.from({ length: settings.random_cracks }, () => randomCrack(bounds, random));
  return [...(settings.CRACKED ? [notch] : []), ...settings.crack, ...drawn];
}

/** 1 for each node that is inside any of the cracks. */
export function nodesInside({ start }: Graph, cracks: readonly Crack[]): Uint8Array {
  const inside = new Uint8Array(start.length / 2);
  for (const [centreX, centreY, a1, a2, angle] of cracks) {
    const cos = Math.cos(angle * RADIANS_PER_DEGREE);
    const sin = Math.sin(angle * RADIANS_PER_DEGREE);
    for (let node = 0; node < inside.length; node++) {
      const x = start[2 * node] - centreX;
      const y = start[2 * node + 1] - centreY;
      if (((x * cos + y * sin) / a1) ** 2 + ((x * sin - y * cos) / a2) ** 2 <= 1) inside[node] = 1;
    }
  }
  return inside;
}
