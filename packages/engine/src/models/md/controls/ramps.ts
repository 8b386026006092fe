import { InputError } from "@simpipe/core";
import { defineModule } from "../module.ts";
import { RAMP_KEYWORDS } from "./targets.ts";

/**
 * Moves the baths' targets on between steps. That changes the baths' energies, such as P₀ V, and the conserved quantity
 * leaves this work out. It comes after every module that asks for a target.
 */
export const ramps = defineModule({
  name: "Ramps",
  keywords: RAMP_KEYWORDS,
  units: { targetTemp: "K" },
  control({ overrideOf }, motion) {
    const { clock, targets, saved, isContinued } = motion;
    if (targets.ramps.size === 0 && !targets.isFollowed) return undefined;
    for (const { key, corners, period } of targets.ramps.values()) {
      const place = overrideOf(key);
      const end = corners.times[corners.times.length - 1];
      if (!place || period !== undefined || end > clock.time) continue;
      const problem = `${key} ends at ${end} fs, and this run starts at ${clock.time} fs`;
      throw new InputError(place, problem, `A ramp's times are those of the frames: add ${clock.time} to each.`);
    }
    /** In kcal/mol. */
    let work = isContinued ? Number(saved.rampWork ?? 0) : 0;
    return {
      afterStep() {
        const before = motion.bathEnergy();
        targets.time = clock.time;
        work += motion.bathEnergy() - before;
        motion.refresh();
      },
      bathEnergy: () => -work,
      stats: () => Object.fromEntries([...targets.ramps].map(([name, { target }]) => [name, target()])),
      state: () => ({ rampWork: work }),
    };
  },
});
