// Verlet's velocities at whole steps understate a mode's kinetic energy by (ω dt)²/4, and those at half steps do not. A
// thermostat that goes by the first runs hot. Leap-frog programs go by the second.
import { BOLTZMANN_KCAL, type Row, sum } from "@simpipe/core";
import type { ControlHooks, Motion } from "../module.ts";
import { kineticEnergies } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import { type Coupled, groupTemperatures } from "./bath-groups.ts";

/** Steps between samples. */
const INTERVAL = 10;
/** The share of the running sums that a sample keeps. They change too slowly to disturb the thermostat's fluctuations. */
const MEMORY = 0.99;

type Sums = [whole: number, half: number];

/** The ratio of the kinetic energies at whole and at half steps. It is above 1 only while a system heats up fast. */
function ratioOf([whole, half]: Sums): number {
  return whole > 0 && whole < half ? whole / half : 1;
}

/**
 * Lets a thermostat hold the temperature of the half steps: it gets these `parts`, whose targets are lower by the mean
 * ratio. The stats' temperatures are higher by the same.
 */
export function byHalfSteps(
  system: System,
  motion: Motion,
  given: readonly Coupled[],
  thermostatOf: (parts: readonly Coupled[]) => ControlHooks,
): ControlHooks {
  const { clock, saved, isContinued } = motion;
  const earlier = isContinued ? (saved.halfSteps as readonly Sums[] | undefined) : undefined;
  const sums = given.map((_, k): Sums => [earlier?.[k]?.[0] ?? 0, earlier?.[k]?.[1] ?? 0]);
  const hooks = thermostatOf(
    given.map((part, k) => ({ ...part, temperature: () => part.temperature() * ratioOf(sums[k]) })),
  );
  const corrected = given.map((part, k) => ({ ...part, kineticEnergy: () => part.kineticEnergy() / ratioOf(sums[k]) }));

  function sample(which: 0 | 1): void {
    if (!clock.isDue(INTERVAL)) return;
    for (const [k, part] of given.entries()) sums[k][which] = MEMORY * sums[k][which] + part.kineticEnergy();
  }

  function stats(): Row {
    const lacking = sum(given.map((part, k) => corrected[k].kineticEnergy() - part.kineticEnergy()));
    const kineticEnergy = sum(kineticEnergies(system)) + lacking;
    return {
      temperature: (2 * kineticEnergy) / (motion.degreesOfFreedom() * BOLTZMANN_KCAL),
      ...groupTemperatures(corrected),
    };
  }

  return {
    ...hooks,
    midStep: () => sample(1),
    afterStep() {
      sample(0);
      hooks.afterStep?.();
    },
    stats,
    state: () => ({ ...hooks.state?.(), halfSteps: sums.map((each) => [...each]) }),
  };
}
