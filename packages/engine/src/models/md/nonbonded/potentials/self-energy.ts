import { type Expression, evaluate, minus, power, variable } from "@simpipe/compute";
import { COULOMB_KCAL_A, dot } from "@simpipe/core";
import type { AtomProperties } from "@simpipe/io";
import { bodyMoments } from "./electrostatics.ts";
import {
  radialFunctions,
  reactionFieldConstant,
  type Screening,
  smoothCoulomb,
  smoothPart,
} from "./screened-coulomb.ts";

/** What multiplies q², μ² and (tr Q)² + 2 Q:Q in an atom's energy with itself. */
function selfFactors(screening: Screening): number[] {
  const { alpha, radius, electrostatics: method } = screening;
  const gaussian = [0, 1, 2].map((order) => -smoothPart(order, alpha, 0) / 2);
  if (method === "ewald_full") return gaussian;
  if (method === "hard") return [0, 0, 0];
  // The charge's term is OpenMD's, so that energies compare. It is a constant.
  if (method === "reaction_field")
    return [0.5 / radius, 1, 0].map((factor) => -factor * reactionFieldConstant(screening));

  // The shifted methods put an image of each moment on the cutoff sphere: f, ∇²f/3 and ∇⁴f/15 there.
  const r2 = variable();
  const r = power(r2, 0.5);
  const radial = radialFunctions(minus(power(r, -1), smoothCoulomb(r2, screening)), { d: [], r, r2 });
  const at = (v: Expression): number => evaluate(v, [[r2, radius ** 2]]) as number;
  const laplacian = 3 * at(radial(2, 0)) + at(radial(2, 2));
  const biharmonic = 15 * at(radial(4, 0)) + 10 * at(radial(4, 2)) + at(radial(4, 4));
  return [gaussian[0] - at(radial(0, 0)), gaussian[1] + laplacian / 3, gaussian[2] - biharmonic / 15];
}

/**
 * The constant energy of an atom with itself, in kcal/mol. In the shifted methods its charge counts together with
 * `excludedCharge`, that of the atoms that it is excluded from, as in OpenMD.
 */
export function selfEnergyOf(
  screening: Screening,
): (type: AtomProperties, charge: number, excludedCharge: number) => number {
  const [byCharge, byDipole, byQuadrupole] = selfFactors(screening);
  const countsExcluded = screening.electrostatics !== "ewald_full" && screening.electrostatics !== "reaction_field";
  return (type, charge, excludedCharge) => {
    const { dipole, quadrupole: Q } = bodyMoments(type);
    const trace = Q[0][0] + Q[1][1] + Q[2][2];
    const doubleDot = Q.reduce((total, row) => total + dot(row, row), 0);
    const isCharged = charge !== 0 || type.charge !== undefined;
    const total = isCharged && countsExcluded ? charge + excludedCharge : charge;
    const sum =
      byCharge * total ** 2 +
      byDipole * (dot(dipole, dipole) - 2 * charge * trace) +
      byQuadrupole * (trace ** 2 + 2 * doubleDot);
    return COULOMB_KCAL_A * sum;
  };
}
