// The orientation of a flexible molecule: the rotation R that best lays a reference xₙ over the present offsets yₙ.
import { cross, type Quaternion, quaternionAt, reciprocalVectors, rotate, sum, type Vec3 } from "@simpipe/core";
import {
  applied,
  type Eigensolver,
  IDENTITY,
  type Matrix,
  matrixOf,
  symmetrized,
  trace,
  transposed,
} from "../matrices.ts";

/** Σ aₙ ⊗ bₙ. */
function correlation(a: readonly Vec3[], b: readonly Vec3[]): Matrix {
  return matrixOf(3, (row, column) => sum(a.map((vector, n) => vector[row] * b[n][column])));
}

/** Horn's method: Σ yₙ · R xₙ is a quadratic form in R's quaternion, which its top eigenvector makes largest. */
export function bestFit(reference: readonly Vec3[], offsets: readonly Vec3[], solve: Eigensolver): Quaternion {
  const s = correlation(reference, offsets);
  const skew = [trace(s), s[5] - s[7], s[6] - s[2], s[1] - s[3]];
  const inner = symmetrized(s).map((value, i) => 2 * value - IDENTITY[i] * trace(s));
  const { values, vectors } = solve(
    matrixOf(4, (row, column) => (row && column ? inner[3 * row + column - 4] : skew[row + column])),
  );
  return quaternionAt(transposed(vectors), values.indexOf(Math.max(...values)));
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
