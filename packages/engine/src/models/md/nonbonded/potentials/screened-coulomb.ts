// The radial functions of every electrostatic method, from Smith's Bₗ = (−1/r d/dr)ˡ f(r), where f = erfc(α r)/r.
import {
  derivative,
  type Expression,
  lift,
  minus,
  type Precision,
  plus,
  polynomialFit,
  power,
  times,
  withSlope,
} from "@simpipe/compute";
import type { Cutoffs } from "../cutoffs.ts";
import type { Separation } from "../site-pair.ts";
import { radialSlope, shifted, valueAt } from "./truncation.ts";

/** Relative error of the polynomials that stand in for erf. */
const TOLERANCE = { mixed: 2e-7, double: 1e-13 };

export interface Screening extends Cutoffs {
  readonly precision: Precision;
  /** The furthest that two interacting atoms may be apart, in Å. Beyond `radius` only with cutoff groups. */
  readonly furthest: number;
}

/** (−1/r d/dr)ˡ erf(α r)/r = 2α/√π (2α²)ˡ Fₗ(α² r²), by the series of Boys's function, whose terms are all positive. */
export function smoothPart(order: number, alpha: number, r2: number): number {
  const z = alpha * alpha * r2;
  let [total, term] = [0, Math.exp(-z) / (2 * order + 1)];
  for (let k = 1; total + term > total; k++) {
    total += term;
    term *= (2 * z) / (2 * order + 2 * k + 1);
  }
  return ((2 * alpha) / Math.sqrt(Math.PI)) * (2 * alpha * alpha) ** order * total;
}

/** By order. Every pair of sites needs the same ones. */
const fits = new WeakMap<Screening, ReturnType<typeof polynomialFit>[]>();

/** erf(α r)/r, or its l-th derivative of that kind. It is smooth in r², so a short polynomial follows it. */
export function smoothCoulomb(r2: Expression, screening: Screening, order = 0): Expression {
  const { alpha, furthest, precision } = screening;
  if (alpha === 0) return lift(0);
  const known = fits.get(screening) ?? [];
  fits.set(screening, known);
  known[order] ??= polynomialFit((x) => smoothPart(order, alpha, x), furthest ** 2, TOLERANCE[precision]);
  return withSlope(r2, known[order](r2), () => times(-0.5, smoothCoulomb(r2, screening, order + 1)));
}

/** k in the reaction field's addition to Coulomb's law, k r². */
export function reactionFieldConstant({ dielectric, radius }: Cutoffs): number {
  return (dielectric - 1) / ((2 * dielectric + 1) * radius ** 3);
}

/** f less its Taylor polynomial about the cutoff. */
function taylorShifted(f: Expression, separation: Separation, cutoff: number, degree: number): Expression {
  // The coefficients of (r − r_c)ᵏ/k! by powers of r, so that derivatives stay plain sums of powers.
  let basis = [1];
  let [slope, remainder] = [f, f];
  for (let k = 1; k <= degree + 1; k++) {
    const polynomial = plus(...basis.map((coefficient, n) => times(coefficient, power(separation.r, n))));
    remainder = minus(remainder, times(valueAt(slope, separation, cutoff), polynomial));
    const lower = basis;
    basis = [0, ...lower].map((coefficient, n) => (coefficient - cutoff * (lower[n] ?? 0)) / k);
    slope = radialSlope(slope, separation);
  }
  return remainder;
}

/** What multiplies a contraction of two moments whose ranks add up to `rank`, of which `along` indices meet r̂. */
export type RadialFunction = (rank: number, along: number) => Expression;

/** The parts of ∇ⁿ f: ±r^along B_l, with l = (rank + along)/2. */
export function radialFunctions(f: Expression, separation: Separation): RadialFunction {
  const smith = [f];
  return (rank, along) => {
    const order = (rank + along) / 2;
    while (smith.length <= order) smith.push(times(-2, derivative(smith[smith.length - 1], separation.r2)));
    return times((-1) ** order, power(separation.r, along), smith[order]);
  };
}

/**
 * Shifted potential and shifted force treat each radial function alone. The Taylor-shifted method takes from f as many
 * orders as the rank needs (Lamichhane, Gezelter and Newman 2014).
 */
export function screenedFunctions(separation: Separation, screening: Screening): RadialFunction {
  const { electrostatics: method, radius } = screening;
  const field = method === "reaction_field" ? times(reactionFieldConstant(screening), separation.r2) : 0;
  const f = plus(minus(power(separation.r, -1), smoothCoulomb(separation.r2, screening)), field);
  if (method === "taylor_shifted") {
    const byRank = new Map<number, RadialFunction>();
    return (rank, along) => {
      const functions = byRank.get(rank) ?? radialFunctions(taylorShifted(f, separation, radius, rank + 1), separation);
      byRank.set(rank, functions);
      return functions(rank, along);
    };
  }
  const plain = radialFunctions(f, separation);
  const shift = method === "reaction_field" ? "shifted_potential" : method;
  return (rank, along) => shifted(plain(rank, along), separation, shift, radius);
}
