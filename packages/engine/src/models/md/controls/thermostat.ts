import { BOLTZMANN_KCAL, sum } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import { type ControlHooks, defineModule, type Motion, type Setup } from "../module.ts";
import { type Coupled, coupledParts, groupTemperatures } from "./bath-groups.ts";
import { EXTENDED_SYSTEM_KEYWORDS, savedBath, THERMOSTAT_KEYWORDS } from "./extended-system.ts";
import { byHalfSteps } from "./half-step-temperature.ts";

const KEYWORDS = { ...THERMOSTAT_KEYWORDS, ...EXTENDED_SYSTEM_KEYWORDS } as const;

/** Hoover's thermostat: τ² dχ/dt = T/T₀ − 1, where χ is a friction on the momenta. */
class Friction {
  readonly part: Coupled;
  /** χ, and its integral over time. */
  rate: number;
  integral: number;
  private excess = 0;

  constructor(part: Coupled, [rate = 0, integral = 0]: readonly number[]) {
    this.part = part;
    this.rate = rate;
    this.integral = integral;
  }

  measure(): void {
    this.excess = (2 * this.part.kineticEnergy()) / this.twiceTarget() - 1;
  }

  accelerate(time: number): void {
    this.rate += (time * this.excess) / this.part.tau ** 2;
  }

  energy(): number {
    return this.twiceTarget() * ((this.part.tau ** 2 * this.rate ** 2) / 2 + this.integral);
  }

  /** f kT₀, for f degrees of freedom. */
  private twiceTarget(): number {
    return this.part.degreesOfFreedom() * (BOLTZMANN_KCAL * this.part.temperature());
  }
}

function noseHoover(setup: Setup<typeof KEYWORDS>, motion: Motion, parts: readonly Coupled[]): ControlHooks {
  const { settings, description } = setup;
  const { clock } = motion;
  const resetInterval = intervalOf(settings, "resetTime", clock.dt);
  const saved = (savedBath(settings, motion).thermostat as readonly number[] | undefined) ?? [];
  const frictions = parts.map((part, k) => new Friction(part, saved.slice(2 * k)));
  // One friction on everything is a part of the Verlet step. A group's acts for half a step on either side of it.
  const ofGroups = description.bathGroups ? frictions : [];

  function slowGroups(): void {
    for (const { part, rate } of ofGroups) part.scaleMomenta(Math.exp((-rate * clock.dt) / 2));
  }

  return {
    refresh() {
      for (const friction of frictions) friction.measure();
    },
    beforeStep() {
      for (const friction of frictions) friction.accelerate(clock.dt / 2);
      slowGroups();
      return description.bathGroups ? {} : { friction: frictions[0].rate };
    },
    afterStep() {
      slowGroups();
      for (const friction of frictions) {
        friction.integral += friction.rate * clock.dt;
        friction.measure();
        friction.accelerate(clock.dt / 2);
        if (!clock.isDue(resetInterval)) continue;
        friction.rate = 0;
        friction.integral = 0;
      }
    },
    bathEnergy: () => sum(frictions.map((friction) => friction.energy())),
    stats: () => groupTemperatures(parts),
    state: () => ({ thermostat: frictions.flatMap(({ rate, integral }) => [rate, integral]) }),
  };
}

export const thermostat = defineModule({
  name: "The thermostat",
  keywords: KEYWORDS,
  thermostats: [{ name: "nose_hoover" }],
  control(setup, motion) {
    if (motion.ensemble.thermostatMethod !== "nose_hoover") return undefined;
    const parts = coupledParts(setup, motion, "aboveZero");
    if (!setup.settings.values.useHalfStepTemperature) return noseHoover(setup, motion, parts);
    return byHalfSteps(setup.system, motion, parts, (corrected) => noseHoover(setup, motion, corrected));
  },
});
