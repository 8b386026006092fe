import { eam, gayBerne, lj, water } from "./systems.mjs";
import { equilibratedWater } from "./water-seed.mjs";

/** For each system, what makes its files for a run of `scale` times the usual length. */
export async function raceSystems() {
  const seed = await equilibratedWater();
  return {
    lj: (scale = 1) => lj(500 * scale),
    eam: (scale = 1) => eam(200 * scale),
    water: (scale = 1) => water(200 * scale, seed),
    "gay-berne": (scale = 1) => gayBerne(200 * scale),
  };
}
