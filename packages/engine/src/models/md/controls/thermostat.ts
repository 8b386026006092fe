import { sum } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import { defineModule } from "../module.ts";
import { kineticEnergies } from "../system/motion.ts";
import {
  EXTENDED_SYSTEM_KEYWORDS,
  savedBath,
  THERMOSTAT_KEYWORDS,
  thermalEnergy,
  timeConstant,
} from "./extended-system.ts";

/** Hoover's thermostat: τ² dχ/dt = T/T₀ − 1, where χ is a friction on all momenta. */
export const thermostat = defineModule({
  name: "The thermostat",
  keywords: { ...THERMOSTAT_KEYWORDS, ...EXTENDED_SYSTEM_KEYWORDS },
  thermostats: [{ name: "nose_hoover" }],
  control({ system, settings }, motion) {
    if (motion.ensemble.thermostatMethod !== "nose_hoover") return undefined;
    const { clock } = motion;
    const kT = thermalEnergy(motion);
    const tauSquared = timeConstant(settings, "tauThermostat", motion) ** 2;
    const resetInterval = intervalOf(settings, "resetTime", clock.dt);
    let [friction, integral] = (savedBath(settings, motion).thermostat as readonly number[] | undefined) ?? [0, 0];
    /** f kT₀, for f degrees of freedom. */
    const twiceTarget = (): number => motion.degreesOfFreedom() * kT();
    let excess = 0;

    function measure(): void {
      excess = (2 * sum(kineticEnergies(system))) / twiceTarget() - 1;
    }

    function accelerate(): void {
      friction += ((clock.dt / 2) * excess) / tauSquared;
    }

    return {
      refresh: measure,
      beforeStep() {
        accelerate();
        return { friction };
      },
      afterStep() {
        integral += friction * clock.dt;
        measure();
        accelerate();
        if (!clock.isDue(resetInterval)) return;
        friction = 0;
        integral = 0;
      },
      bathEnergy: () => twiceTarget() * ((tauSquared * friction ** 2) / 2 + integral),
      state: () => ({ thermostat: [friction, integral] }),
    };
  },
});
