// The radial functions of every electrostatic method, from Smith's Bₗ = (−1/r d/dr)ˡ f(r), where f = erfc(α r)/r.
import { derivative, type Expression, lift, minus, polynomialFit, power, times, withSlope } from "@simpipe/compute";
import type { Separation } from "../site-pair.ts";
import type { RadialFunction, Screening, SelfFactors } from "./method.ts";

/** Relative error of the polynomials that stand in for erf. */
const TOLERANCE = { mixed: 2e-7, double: 1e-13 };

/** (−1/r d/dr)ˡ erf(α r)/r = 2α/√π (2α²)ˡ Fₗ(α² r²), by the series of Boys's function, whose terms are all positive. */
export function smoothPart(order: number, alpha: number, r2: number): number {
  const z = alpha * alpha * r2;
  let total = 0;
  let term = Math.exp(-z) / (2 * order + 1);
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

/** The parts of ∇ⁿ f: ±r^along B_l, with l = (rank + along)/2. */
export function radialFunctions(f: Expression, separation: Separation): RadialFunction {
  const smith = [f];
  return (rank, along) => {
    const order = (rank + along) / 2;
    while (smith.length <= order) smith.push(times(-2, derivative(smith[smith.length - 1], separation.r2)));
    return times((-1) ** order, power(separation.r, along), smith[order]);
  };
}

/** erfc(α r)/r. */
export function dampedCoulomb({ r, r2 }: Pick<Separation, "r" | "r2">, screening: Screening): Expression {
  return minus(power(r, -1), smoothCoulomb(r2, screening));
}

/** The energy of an atom's moments with their own Gaussian clouds. */
export function gaussianSelfFactors({ alpha }: Screening): SelfFactors {
  const ofOrder = (order: number): number => -smoothPart(order, alpha, 0) / 2;
  return [ofOrder(0), ofOrder(1), ofOrder(2)];
}
