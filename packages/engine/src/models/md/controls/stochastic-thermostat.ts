// Two thermostats that follow each Verlet step with a random change of the momenta, which keeps Maxwell's distribution.
import { BOLTZMANN_KCAL, Random, sum } from "@simpipe/core";
import { diagonalMatrix } from "../matrices.ts";
import { defineModule, type Motion, type Setup } from "../module.ts";
import { kineticEnergies, transform } from "../system/motion.ts";
import { uniformFrictionKick } from "../system/random-momenta.ts";
import { THERMOSTAT_KEYWORDS, timeConstant } from "./extended-system.ts";
import type { Target } from "./targets.ts";

/** Changes the momenta, whose kinetic energy is given in kcal/mol. */
type Exchange = (kineticEnergy: number) => void;
type Bath = (setup: Setup<typeof THERMOSTAT_KEYWORDS>, motion: Motion, temperature: Target, tau: number) => Exchange;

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
const velocityRescaling: Bath = ({ system, settings }, motion, temperature, tau) => {
  const { clock } = motion;
  const { seed } = settings.values;
  const kept = Math.exp(-clock.dt / tau);
  return (kineticEnergy) => {
    if (kineticEnergy === 0) return;
    const kT = BOLTZMANN_KCAL * temperature();
    const share = ((1 - kept) * kT) / 2;
    // The odd streams are those of cell rescaling.
    const random = new Random(seed, 2 * clock.step);
    const along = Math.sqrt(kept * kineticEnergy) + Math.sqrt(share) * random.gaussian();
    const across = share * chiSquared(random, motion.degreesOfFreedom() - 1);
    const factor = Math.sqrt((along ** 2 + across) / kineticEnergy);
    for (const momenta of [system.objects.velocity, system.objects.angularMomentum]) {
      transform(system, momenta, diagonalMatrix([factor, factor, factor]));
    }
  };
};

/** Every momentum, linear or angular, feels the friction 1/τ and noise of its own. */
const langevinFriction: Bath = ({ system, settings }, motion, temperature, tau) => {
  const { clock } = motion;
  const kick = uniformFrictionKick(system, 1 / tau, { temperature, seed: settings.values.seed, dt: clock.dt });
  return () => {
    kick(clock.step);
    motion.constrainMomenta("random");
  };
};

export const stochasticThermostat = defineModule({
  name: "The thermostat",
  keywords: THERMOSTAT_KEYWORDS,
  thermostats: [
    { name: "velocity_rescaling", noise: "onTheWhole" },
    { name: "langevin", noise: "onEachObject" },
  ],
  control(setup, motion) {
    const { system, settings } = setup;
    const { thermostatMethod } = motion.ensemble;
    if (thermostatMethod !== "velocity_rescaling" && thermostatMethod !== "langevin") return undefined;
    const bath = thermostatMethod === "langevin" ? langevinFriction : velocityRescaling;
    const tau = timeConstant(settings, "tauThermostat", motion);
    const exchange = bath(setup, motion, motion.targets.temperature(motion.ensemble.names[0]), tau);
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
      state: () => ({ heat }),
    };
  },
});
