import { describePlace, InputError, warn } from "@simpipe/core";
import { defineModule, type Motion, type Setup } from "../module.ts";
import { RAMP_KEYWORDS } from "./targets.ts";

const FOLLOWERS = { temperatureRamp: "thermostat", pressureRamp: "barostat" } as const;

/** Of a ramp in the input. One from --set is refused, as any idle keyword is. */
function warnOfIdleRamps({ settings, overrideOf }: Setup<typeof RAMP_KEYWORDS>, { ensemble, targets }: Motion): void {
  const followed = [...targets.ramps.values()].map(({ key }) => key);
  for (const key of ["temperatureRamp", "pressureRamp"] as const) {
    const place = settings.places[key];
    if (!place || followed.includes(key) || overrideOf(key)) continue;
    warn(`${describePlace(place)}: ${key} has no effect, since ${ensemble.names[0]} has no ${FOLLOWERS[key]}.`);
  }
}

/**
 * Moves the baths' targets on between steps. That changes the baths' energies, such as P₀ V, and the conserved quantity
 * leaves this work out. It comes after every module that asks for a target.
 */
export const ramps = defineModule({
  name: "Ramps",
  keywords: RAMP_KEYWORDS,
  units: { targetTemp: "K" },
  control(setup, motion) {
    const { overrideOf } = setup;
    const { clock, targets, saved, isContinued } = motion;
    if (!isContinued) warnOfIdleRamps(setup, motion);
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
