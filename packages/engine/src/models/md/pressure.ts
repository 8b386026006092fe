import { AMU_A2_PER_FS2_PER_KCAL, ATM_PER_AMU_PER_A_FS2 } from "@simpipe/core";
import { type Matrix, symmetrized } from "./matrices.ts";
import type { Motion } from "./module.ts";
import { massMoments } from "./system/motion.ts";
import type { System } from "./system/system.ts";

/** 1 kcal/(mol Å³) in atm. */
export const ATM_PER_KCAL_PER_A3 = AMU_A2_PER_FS2_PER_KCAL * ATM_PER_AMU_PER_A_FS2;

export interface PressureWork {
  /** Atoms that fixed distances join count as one body. */
  readonly full: Matrix;
  /** OpenMD's sum, where it differs: it lacks the bonded forces and those that hold fixed distances. */
  readonly openmd?: Matrix;
}

/**
 * The pressure tensor times the volume, Σ m v ⊗ v + Σ r ⊗ f, in kcal/mol. Its antisymmetric part, the torque on the
 * objects, does no work on the box and is left out.
 */
export function pressureWork(system: System, { totals, rattle }: Motion): PressureWork {
  const { velocity } = system.objects;
  const { virial, bondedVirial } = totals();
  const kinetic = massMoments(system, velocity, velocity).tensor;
  const less = (part?: Matrix): Matrix =>
    symmetrized(virial.map((value, i) => value + kinetic[i] / AMU_A2_PER_FS2_PER_KCAL - (part?.[i] ?? 0)));
  return { full: less(rattle?.internalWork()), openmd: rattle || bondedVirial ? less(bondedVirial) : undefined };
}
