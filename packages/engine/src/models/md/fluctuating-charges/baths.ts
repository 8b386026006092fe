// What keeps the charges cold. Their velocities w always leave the sum of each group as it is.
import { BOLTZMANN_KCAL, InputError, Random } from "@simpipe/core";
import type { Clock } from "../clock.ts";
import { placeOf } from "../settings.ts";
import type { Charges } from "./charges.ts";
import type { FlucqBlock } from "./keywords.ts";

/** It acts on either side of a step of velocity Verlet. */
export interface ChargeBath {
  before?(): void;
  after(): void;
  /** What it has taken from the charges, in kcal/mol. */
  energy(): number;
  /** What it goes on from. */
  state(): readonly number[];
}

/** Sets the charges' random numbers apart from those of the other modules. */
const SEED_OFFSET = 2 ** 44;

/** Hoover's: τ² dχ/dt = T/T₀ − 1, where χ is a friction. Each half step is symmetric, and so reversible. */
export function hooverBath(charges: Charges, block: FlucqBlock, { dt }: Clock, saved: readonly number[]): ChargeBath {
  const { targetTemp, tauThermostat: tau } = block.values;
  if (targetTemp === 0 || !block.places.targetTemp) {
    const remedy = "Add one such as targetTemp = 1; to the flucQ block, or choose another propagator.";
    throw new InputError(placeOf(block, "targetTemp"), "the charges' NVT needs a targetTemp above 0 K", remedy);
  }
  const { atoms, velocity } = charges.arrays;
  let [rate = 0, integral = 0] = saved;

  function halfStep(): void {
    const ratio = charges.temperatureOf(charges.kineticEnergy()) / targetTemp;
    rate += ((dt / 4) * (ratio - 1)) / tau ** 2;
    const keep = Math.exp((-rate * dt) / 2);
    for (let n = 0; n < atoms.length; n++) velocity[atoms[n]] *= keep;
    integral += (rate * dt) / 2;
    rate += ((dt / 4) * (ratio * keep ** 2 - 1)) / tau ** 2;
  }

  return {
    before: halfStep,
    after: halfStep,
    energy: () => charges.groups.degreesOfFreedom * BOLTZMANN_KCAL * targetTemp * ((tau * rate) ** 2 / 2 + integral),
    state: () => [rate, integral],
  };
}

/**
 * m (w′ − w)/dt = −ζ (w + w′)/2 + R − λ, with the noise ⟨R²⟩ = 2 ζ kT/dt and one force λ on all of a group. This keeps
 * Maxwell's distribution exactly, and is stable at any friction. At 0 K it only damps.
 */
export function langevinBath(
  charges: Charges,
  { drag, temperature, seed }: { drag: number; temperature: number; seed: number },
  clock: Clock,
  saved: readonly number[],
): ChargeBath {
  const { arrays, masses, groups } = charges;
  const mobilities = masses.map((mass) => 1 / (mass + (drag * clock.dt) / 2));
  const project = groups.projection(mobilities);
  const impulse = Math.sqrt(2 * drag * BOLTZMANN_KCAL * temperature * clock.dt);
  const random = new Random(0);
  const velocities = new Float64Array(masses.length);
  let [taken = 0] = saved;

  /** Every rank goes through the numbers of all charges, so that a charge gets the same on any number of ranks. */
  function addNoise(): void {
    random.reseed(seed + SEED_OFFSET, clock.step);
    for (let n = 0, index = 0; n < velocities.length; index++) {
      const noise = random.gaussian();
      if (index !== groups.globalIndex[n]) continue;
      velocities[n] += mobilities[n] * impulse * noise;
      n++;
    }
  }

  return {
    after() {
      const before = charges.kineticEnergy();
      charges.taken(arrays.velocity, velocities);
      for (let n = 0; n < velocities.length; n++) velocities[n] *= 2 * masses[n] * mobilities[n] - 1;
      if (impulse > 0) addNoise();
      project(velocities);
      charges.put(velocities, arrays.velocity);
      taken += before - charges.kineticEnergy();
    },
    energy: () => taken,
    state: () => [taken],
  };
}
