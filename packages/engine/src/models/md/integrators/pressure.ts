import { AMU_A2_PER_FS2_PER_KCAL, ATM_PER_AMU_PER_A_FS2 } from "@simpipe/core";
import { type Matrix, symmetrized } from "../matrices.ts";
import { massMoments } from "../system/motion.ts";
import type { Mechanics } from "./integrator.ts";

/** 1 kcal/(mol Å³) in atm. */
export const ATM_PER_KCAL_PER_A3 = AMU_A2_PER_FS2_PER_KCAL * ATM_PER_AMU_PER_A_FS2;

/**
 * The pressure tensor times the volume, Σ m v ⊗ v + Σ r ⊗ f, in kcal/mol. OpenMD's sum is over all objects, and lacks the
 * forces that hold fixed distances. The whole pressure is the sum over the centres of what those distances join.
 * The antisymmetric part, the torque on the objects, does no work on the box and is left out.
 */
export function pressureWork({ system, forces, rattle }: Mechanics): { unconstrained: Matrix; whole: Matrix } {
  const { velocity } = system.objects;
  const { virial } = forces.totals();
  const kinetic = massMoments(system, velocity, velocity).tensor;
  const work = virial.map((value, i) => value + kinetic[i] / AMU_A2_PER_FS2_PER_KCAL);
  const whole = rattle?.internalWork().map((internal, i) => work[i] - internal) ?? work;
  return { unconstrained: symmetrized(work), whole: symmetrized(whole) };
}
