// The orientation of a flexible molecule: the rotation R that best lays a reference xₙ over the present offsets yₙ.
import { bestFit, cross, outerProductSum, type Quaternion, reciprocalVectors, rotate, type Vec3 } from "@simpipe/core";
import { applied, IDENTITY, type Matrix, trace } from "../matrices.ts";

/** Σ aₙ ⊗ bₙ. */
function correlation(a: readonly Vec3[], b: readonly Vec3[]): Matrix {
  return outerProductSum(a.flat(), b.flat());
}

export function fittedRotation(reference: readonly Vec3[], offsets: readonly Vec3[]): Quaternion {
  return bestFit(correlation(reference, offsets)).turn;
}

/**
 * The forces on the offsets that do the work of a `torque` on the fit. With uₙ = R xₙ, the fit keeps Σ uₙ × yₙ = 0, so it
 * turns by δθ = B⁻¹ Σ uₙ × δyₙ, where B = Σ (uₙ · yₙ − uₙ ⊗ yₙ). Hence fₙ = (B⁻¹ τ) × uₙ.
 */
export function forcesOfTorque(
  reference: readonly Vec3[],
  offsets: readonly Vec3[],
  fit: Quaternion,
  torque: Vec3,
): Vec3[] {
  const laid = reference.map((vector) => rotate(fit, vector));
  const overlap = correlation(laid, offsets);
  const inverse = reciprocalVectors(overlap.map((value, i) => IDENTITY[i] * trace(overlap) - value)).flat();
  const turn = applied(inverse, torque);
  return laid.map((vector) => cross(turn, vector));
}
