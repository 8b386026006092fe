// Two thermostats that follow each Verlet step with a random change of the momenta, which keeps Maxwell's distribution.
import { BOLTZMANN_KCAL, Random, sum } from "@simpipe/core";
import { type ControlHooks, defineModule, type Motion, type Setup } from "../module.ts";
import { kineticEnergies } from "../system/motion.ts";
import { uniformFrictionKick } from "../system/random-momenta.ts";
import { type Coupled, coupledParts, groupTemperatures } from "./bath-groups.ts";
import { THERMOSTAT_KEYWORDS } from "./extended-system.ts";
import { byHalfSteps } from "./half-step-temperature.ts";

/** Changes the momenta, whose kinetic energy is given in kcal/mol. */
type Exchange = (kineticEnergy: number) => void;
type Bath = (setup: Setup<typeof THERMOSTAT_KEYWORDS>, motion: Motion, parts: readonly Coupled[]) => Exchange;

/** The sum of the squares of `count` normal deviates: twice a gamma deviate, by Marsaglia and Tsang's method. */
function chiSquared(random: Random, count: number): number {
  if (count < 2) return count * random.gaussian() ** 2;
  const d = count / 2 - 1 / 3;
  for (;;) {
    const x = random.gaussian();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return 2 * d * v;
  }
}

/**
 * Bussi, Donadio and Parrinello (2007). One factor scales all momenta, so that for f degrees of freedom
 * K′ = (√(c K) + ξ √s)² + s χ²(f − 1), with c = exp(−dt/τ) and s = (1 − c) kT/2.
 */
const velocityRescaling: Bath = ({ settings }, { clock }, parts) => {
  const { seed } = settings.values;
  return (wholeEnergy) => {
    // The odd streams are those of cell rescaling.
    const random = new Random(seed, 2 * clock.step);
    for (const part of parts) {
      const kineticEnergy = part.members ? part.kineticEnergy() : wholeEnergy;
      if (kineticEnergy === 0) continue;
      const kept = Math.exp(-clock.dt / part.tau);
      const kT = BOLTZMANN_KCAL * part.temperature();
      const share = ((1 - kept) * kT) / 2;
      const along = Math.sqrt(kept * kineticEnergy) + Math.sqrt(share) * random.gaussian();
      const across = share * chiSquared(random, Math.max(0, part.degreesOfFreedom() - 1));
      part.scaleMomenta(Math.sqrt((along ** 2 + across) / kineticEnergy));
    }
  };
};

/** Every momentum, linear or angular, feels the friction 1/τ and noise of its own. */
const langevinFriction: Bath = ({ system, settings }, motion, parts) => {
  const { clock } = motion;
  const kicks = parts.map(({ tau, temperature, members }) =>
    uniformFrictionKick(system, 1 / tau, { temperature, seed: settings.values.seed, dt: clock.dt }, members),
  );
  return () => {
    for (const kick of kicks) kick(clock.step);
    motion.constrainMomenta("random");
  };
};

function hooksOf(
  bath: Bath,
  setup: Setup<typeof THERMOSTAT_KEYWORDS>,
  motion: Motion,
  parts: readonly Coupled[],
): ControlHooks {
  const { system } = setup;
  const exchange = bath(setup, motion, parts);
  /** What the bath has given the system, in kcal/mol. */
  let heat = motion.isContinued ? Number(motion.saved.heat ?? 0) : 0;
  return {
    afterStep() {
      const before = sum(kineticEnergies(system));
      exchange(before);
      heat += sum(kineticEnergies(system)) - before;
      motion.refresh();
    },
    bathEnergy: () => -heat,
    stats: () => groupTemperatures(parts),
    state: () => ({ heat }),
  };
}

export const stochasticThermostat = defineModule({
  name: "The thermostat",
  keywords: THERMOSTAT_KEYWORDS,
  thermostats: [
    { name: "velocity_rescaling", noise: "onTheWhole" },
    { name: "langevin", noise: "onEachObject" },
  ],
  control(setup, motion) {
    const { thermostatMethod } = motion.ensemble;
    if (thermostatMethod !== "velocity_rescaling" && thermostatMethod !== "langevin") return undefined;
    const bath = thermostatMethod === "langevin" ? langevinFriction : velocityRescaling;
    const parts = coupledParts(setup, motion);
    // Under friction on each momentum, a lower target would leave the slow modes too cold.
    if (bath === langevinFriction || !setup.settings.values.useHalfStepTemperature)
      return hooksOf(bath, setup, motion, parts);
    return byHalfSteps(setup.system, motion, parts, (corrected) => hooksOf(bath, setup, motion, corrected));
  },
});
