import { BOLTZMANN_KCAL, type Row } from "@simpipe/core";
import { BlowUp } from "./blow-up.ts";
import { trace } from "./matrices.ts";
import type { Motion } from "./module.ts";
import { ATM_PER_KCAL_PER_A3, pressureWork } from "./pressure.ts";
import { kineticEnergies } from "./system/motion.ts";
import { type System, volumeOf } from "./system/system.ts";

export const TENSOR_ENTRIES = { XX: 0, YY: 4, ZZ: 8, XY: 1, XZ: 2, YZ: 5 };

function pressures(system: System, motion: Motion, volume: number): Row {
  const { full, openmd } = pressureWork(system, motion);
  const inAtm = (work: number): number => (work * ATM_PER_KCAL_PER_A3) / volume;
  return {
    pressure: inAtm(trace(full) / 3),
    ...Object.fromEntries(Object.entries(TENSOR_ENTRIES).map(([axes, i]) => [`pressure${axes}`, inAtm(full[i])])),
    ...(openmd ? { openmdPressure: inAtm(trace(openmd) / 3) } : {}),
  };
}

export function checkedStats(stats: Row): Row {
  const broken = Object.keys(stats).findLast((name) => !Number.isFinite(stats[name]));
  if (broken === undefined) return stats;
  throw new BlowUp(`${broken} is not a finite number`, "Look for atoms that lie on top of each other.");
}

/** The present energies, temperature and pressure of the whole system, followed by the modules' own stats. */
export function statsOf(system: System, motion: Motion, terms: Row): Row {
  const { potentialEnergy } = motion.totals();
  const [translationalKinetic, rotationalKinetic] = kineticEnergies(system);
  const ofAtoms = translationalKinetic + rotationalKinetic;
  const kineticEnergy = ofAtoms + (terms.electronicKinetic ?? 0);
  const totalEnergy = potentialEnergy + kineticEnergy;
  const volume = volumeOf(system);
  return checkedStats({
    totalEnergy,
    potentialEnergy,
    kineticEnergy,
    conservedQuantity: totalEnergy + motion.bathEnergy(),
    temperature: (2 * ofAtoms) / (motion.degreesOfFreedom() * BOLTZMANN_KCAL),
    volume,
    ...pressures(system, motion, volume),
    ...(system.rotates ? { translationalKinetic, rotationalKinetic } : {}),
    ...terms,
  });
}
