import type { Files } from "./measure.ts";
import { eam, gayBerne, lj, water } from "./systems.ts";
import { equilibratedWater } from "./water-seed.ts";

/** For each system, what makes its files for a run of `scale` times the usual length. */
export async function raceSystems(): Promise<Record<string, (scale?: number) => Files>> {
  const seed = await equilibratedWater();
  return {
    lj: (scale = 1) => lj(500 * scale),
    eam: (scale = 1) => eam(200 * scale),
    water: (scale = 1) => water(200 * scale, seed),
    "gay-berne": (scale = 1) => gayBerne(200 * scale),
  };
}
