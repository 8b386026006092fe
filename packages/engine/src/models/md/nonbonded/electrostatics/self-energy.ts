import { COULOMB_KCAL_A, dot, type SiteParameters } from "@simpipe/core";
import type { Screening } from "./method.ts";
import { bodyMoments } from "./multipoles.ts";

/**
 * The constant energy of an atom with itself, in kcal/mol. In the shifted methods its charge counts together with
 * `excludedCharge`, that of the atoms that it is excluded from, as in OpenMD.
 */
export function selfEnergyOf(
  screening: Screening,
): (type: SiteParameters, charge: number, excludedCharge: number) => number {
  const [byCharge, byDipole, byQuadrupole] = screening.electrostatics.selfFactors(screening);
  const countsExcluded = screening.electrostatics.selfCountsExcluded;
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

/** The slopes of that energy by the atom's charge, and by `excludedCharge`. */
export function selfSlopesOf(
  screening: Screening,
): (type: SiteParameters, charge: number, excludedCharge: number) => { byCharge: number; byExcluded: number } {
  const [byCharge, byDipole] = screening.electrostatics.selfFactors(screening);
  return (type, charge, excludedCharge) => {
    const { quadrupole: Q } = bodyMoments(type);
    const counts = screening.electrostatics.selfCountsExcluded && (charge !== 0 || type.charge !== undefined);
    const slope = 2 * COULOMB_KCAL_A * byCharge * (counts ? charge + excludedCharge : charge);
    const ofTrace = -2 * COULOMB_KCAL_A * byDipole * (Q[0][0] + Q[1][1] + Q[2][2]);
    return { byCharge: slope + ofTrace, byExcluded: counts ? slope : 0 };
  };
}

/** The field that a dipole makes at its own place is this times its moment. */
export function selfFieldFactor(screening: Screening): number {
  return -2 * COULOMB_KCAL_A * screening.electrostatics.selfFactors(screening)[1];
}
