// How the charges go from one step to the next.
import type { ControlHooks, Motion } from "../module.ts";
import { type ChargeBath, hooverBath, langevinBath } from "./baths.ts";
import type { Charges } from "./charges.ts";
import { type FlucqBlock, isMinimizing } from "./keywords.ts";
import { relaxation } from "./relaxation.ts";

/** `state.chargeBath` of a frame. */
type SavedBath = { readonly propagator: string; readonly values: readonly number[] };

function bathOf(charges: Charges, block: FlucqBlock, { clock, saved }: Motion, seed: number): ChargeBath | undefined {
  const { propagator, dragCoefficient: drag, targetTemp } = block.values;
  const earlier = saved.chargeBath as SavedBath | undefined;
  const values = earlier?.propagator === propagator ? earlier.values : [];
  if (propagator === "NVE") return undefined;
  if (propagator === "NVT") return hooverBath(charges, block, clock, values);
  return langevinBath(charges, { drag, temperature: propagator === "Langevin" ? targetTemp : 0, seed }, clock, values);
}

/** Velocity Verlet for m q̈ = −∂U/∂q − λ, in step with the atoms'. One force λ on all of a group keeps its sum. */
function extendedLagrangian(charges: Charges, block: FlucqBlock, motion: Motion, seed: number): ControlHooks {
  const { dt } = motion.clock;
  const { atoms, charge, velocity, gradient } = charges.arrays;
  const mobilities = charges.masses.map((mass) => 1 / mass);
  const project = charges.groups.projection(mobilities);
  const velocities = new Float64Array(atoms.length);
  const bath = bathOf(charges, block, motion, seed);

  function kick(time: number): void {
    for (let n = 0; n < atoms.length; n++)
      velocities[n] = velocity[atoms[n]] - time * mobilities[n] * gradient[atoms[n]];
    project(velocities);
    charges.put(velocities, velocity);
  }

  return {
    start() {
      if (motion.isContinued) return;
      if (block.values.doInitialOptimization) relaxation(charges, block, motion)();
      // Velocities from a text file have too few digits to keep the sums.
      kick(0);
    },
    midStep() {
      bath?.before?.();
      kick(dt / 2);
      for (let n = 0; n < atoms.length; n++) charge[atoms[n]] += dt * velocities[n];
    },
    afterStep() {
      kick(dt / 2);
      bath?.after();
    },
    bathEnergy: () => bath?.energy() ?? 0,
    state: () => (bath ? { chargeBath: { propagator: block.values.propagator, values: bath.state() } } : {}),
  };
}

/** Each search starts where the charges would be at the rate of the last step, which is their velocity in a frame. */
function minimizing(charges: Charges, block: FlucqBlock, motion: Motion): ControlHooks {
  const { dt } = motion.clock;
  const { atoms, charge, velocity } = charges.arrays;
  const relax = relaxation(charges, block, motion);
  const level = charges.groups.projection(charges.masses.map(() => 1));
  return {
    needsTotals: true,
    start() {
      if (motion.isContinued) return;
      velocity.fill(0);
      relax();
    },
    midStep() {
      const before = charges.taken(charge);
      const rates = charges.taken(velocity);
      level(rates);
      for (const [n, atom] of atoms.entries()) charge[atom] += dt * rates[n];
      relax();
      for (const [n, atom] of atoms.entries()) velocity[atom] = (charge[atom] - before[n]) / dt;
    },
  };
}

export function propagatorOf(charges: Charges, block: FlucqBlock, motion: Motion, seed: number): ControlHooks {
  return isMinimizing(block) ? minimizing(charges, block, motion) : extendedLagrangian(charges, block, motion, seed);
}
