import { BOLTZMANN_KCAL, InputError, type Place, sum } from "@simpipe/core";
import type { Mechanics } from "./integrators/integrator.ts";
import { constrainMomenta } from "./integrators/verlet.ts";
import { diagonalMatrix } from "./matrices.ts";
import { maxwellDraw } from "./system/agitation.ts";
import { kineticEnergies, transform } from "./system/motion.ts";

/**
 * What `--set seed=N` means for a run in which nothing else is random: new momenta with the kinetic energy of the old,
 * so that each seed gives another trajectory of the same state. A state at rest takes targetTemp.
 */
export function drawReplica(mechanics: Mechanics, degreesOfFreedom: number, place: Place): void {
  const { system, settings } = mechanics;
  constrainMomenta(mechanics, "given");
  const present = sum(kineticEnergies(system));
  const wanted = present > 0 ? present : (degreesOfFreedom * BOLTZMANN_KCAL * (settings.values.targetTemp ?? 0)) / 2;
  maxwellDraw(system, 1, settings.values.seed)(mechanics.clock.step);
  constrainMomenta(mechanics, "random");
  const factor = Math.sqrt(wanted / sum(kineticEnergies(system)));
  if (!(factor > 0 && Number.isFinite(factor))) {
    throw new InputError(
      place,
      "nothing in this run is random, and nothing moves",
      "Set targetTemp, or leave seed out.",
    );
  }
  for (const momenta of [system.objects.velocity, system.objects.angularMomentum]) {
    transform(system, momenta, diagonalMatrix([factor, factor, factor]));
  }
}
