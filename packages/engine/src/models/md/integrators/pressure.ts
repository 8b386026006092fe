import { AMU_A2_PER_FS2_PER_KCAL, ATM_PER_AMU_PER_A_FS2 } from "@simpipe/core";
import { type Matrix, symmetrized } from "../matrices.ts";
import { massMoments } from "../system/motion.ts";
import type { Mechanics } from "./integrator.ts";

/** 1 kcal/(mol Å³) in atm. */
export const ATM_PER_KCAL_PER_A3 = AMU_A2_PER_FS2_PER_KCAL * ATM_PER_AMU_PER_A_FS2;

/**
 * The pressure tensor times the volume, Σ m v ⊗ v + Σ r ⊗ f, in kcal/mol: as OpenMD has it, and with the forces that
 * hold fixed distances. Its antisymmetric part, the torque on the objects, does no work on the box and is left out.
 */
export function pressureWork({ system, forces, rattle }: Mechanics): { unconstrained: Matrix; whole: Matrix } {
  const { velocity } = system.objects;
  const { virial } = forces.totals();
  const kinetic = massMoments(system, velocity, velocity).tensor;
  const unconstrained = symmetrized(virial.map((value, i) => value + kinetic[i] / AMU_A2_PER_FS2_PER_KCAL));
  return { unconstrained, whole: rattle?.virial().map((value, i) => value + unconstrained[i]) ?? unconstrained };
}
