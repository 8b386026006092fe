// The methods that end at the cutoff and add nothing for what lies beyond.
import { type Expression, evaluate, minus, plus, power, times, variable } from "@simpipe/compute";
import { radialSlope, shifted, valueAt } from "../potentials/truncation.ts";
import type { Separation } from "../site-pair.ts";
import type { ElectrostaticMethod, RadialFunction, Screening, SelfFactors } from "./method.ts";
import { dampedCoulomb, gaussianSelfFactors, radialFunctions } from "./screened-coulomb.ts";

/** The switch belongs to cutoffMethod, and multiplies whatever the electrostatic method gives. */
export const hard: ElectrostaticMethod = {
  names: ["hard", "switched", "switching_function", "none"],
  direct: (separation, screening) => radialFunctions(dampedCoulomb(separation, screening), separation),
  selfFactors: () => [0, 0, 0],
};

/** The shifted methods put an image of each moment on the cutoff sphere: f, ∇²f/3 and ∇⁴f/15 there. */
function shiftedSelfFactors(screening: Screening): SelfFactors {
  const r2 = variable();
  const separation = { d: [], r: power(r2, 0.5), r2 };
  const radial = radialFunctions(dampedCoulomb(separation, screening), separation);
  const at = (rank: number, along: number): number =>
    evaluate(radial(rank, along), [[r2, screening.radius ** 2]]) as number;
  const laplacian = 3 * at(2, 0) + at(2, 2);
  const biharmonic = 15 * at(4, 0) + 10 * at(4, 2) + at(4, 4);
  const [charge, dipole, quadrupole] = gaussianSelfFactors(screening);
  return [charge - at(0, 0), dipole + laplacian / 3, quadrupole - biharmonic / 15];
}

/** These two treat each radial function alone. */
function shiftedMethod(name: "shifted_potential" | "shifted_force"): ElectrostaticMethod {
  return {
    names: [name],
    direct(separation, screening) {
      const plain = hard.direct(separation, screening);
      return (rank, along) => shifted(plain(rank, along), separation, name, screening.radius);
    },
    selfFactors: shiftedSelfFactors,
    selfCountsExcluded: true,
  };
}

export const shiftedPotential = shiftedMethod("shifted_potential");
export const shiftedForce = shiftedMethod("shifted_force");

/** f less its Taylor polynomial about the cutoff. */
function taylorRemainder(f: Expression, separation: Separation, cutoff: number, degree: number): Expression {
  // The coefficients of (r − r_c)ᵏ/k! by powers of r, so that derivatives stay plain sums of powers.
  let basis = [1];
  let slope = f;
  let remainder = f;
  for (let k = 1; k <= degree + 1; k++) {
    const polynomial = plus(...basis.map((coefficient, n) => times(coefficient, power(separation.r, n))));
    remainder = minus(remainder, times(valueAt(slope, separation, cutoff), polynomial));
    const lower = basis;
    basis = [0, ...lower].map((coefficient, n) => (coefficient - cutoff * (lower[n] ?? 0)) / k);
    slope = radialSlope(slope, separation);
  }
  return remainder;
}

/** It takes from f as many orders as the rank needs (Lamichhane, Gezelter and Newman 2014). */
export const taylorShifted: ElectrostaticMethod = {
  names: ["taylor_shifted"],
  direct(separation, screening) {
    const f = dampedCoulomb(separation, screening);
    const byRank = new Map<number, RadialFunction>();
    return (rank, along) => {
      const functions =
        byRank.get(rank) ?? radialFunctions(taylorRemainder(f, separation, screening.radius, rank + 1), separation);
      byRank.set(rank, functions);
      return functions(rank, along);
    };
  },
  selfFactors: shiftedSelfFactors,
  selfCountsExcluded: true,
};
