import { sum } from "@simpipe/core";
import { type Expression, lift, minus, plus, sealed, times } from "./expression.ts";

const SAMPLES = 128;
/** How far the terms of Horner's rule may outgrow the function before their cancellation costs too many digits. */
const MAX_CANCELLATION = 16;
/** Each step of that rule waits for the last, so more terms than this are summed as two chains, the even and the odd. */
const LONGEST_CHAIN = 10;

/** Of f on [−1, 1], cut where they fall below `tolerance` times the first. */
function chebyshevCoefficients(f: (t: number) => number, tolerance: number): number[] {
  const angles = Array.from({ length: SAMPLES }, (_, n) => (Math.PI * (n + 0.5)) / SAMPLES);
  const values = angles.map((angle) => f(Math.cos(angle)));
  const coefficients: number[] = [];
  for (let k = 0; k < SAMPLES; k++) {
    const next =
      ((k ? 2 : 1) / SAMPLES) * values.reduce((total, value, n) => total + value * Math.cos(k * angles[n]), 0);
    if (k > 1 && Math.abs(next) < tolerance * Math.abs(coefficients[0])) break;
    coefficients.push(next);
  }
  return coefficients;
}

function toMonomials(chebyshev: readonly number[]): number[] {
  const total = chebyshev.map(() => 0);
  // T₋₁ = T₁ = t starts the recurrence Tₖ₊₁ = 2 t Tₖ − Tₖ₋₁.
  let [previous, current] = [[0, 1], [1]];
  for (const coefficient of chebyshev) {
    for (const [k, value] of current.entries()) total[k] += coefficient * value;
    const before = previous;
    previous = current;
    current = [0, ...current].map((value, k) => 2 * value - (before[k] ?? 0));
  }
  return total;
}

function horner(coefficients: readonly number[], x: Expression): Expression {
  return coefficients.reduceRight((higher: Expression, coefficient) => plus(times(higher, x), coefficient), lift(0));
}

function clenshaw(chebyshev: readonly number[], t: Expression): Expression {
  const twice = sealed(times(2, t));
  let b1 = lift(0);
  let b2 = lift(0);
  for (const coefficient of chebyshev.slice(1).reverse())
    [b1, b2] = [sealed(minus(plus(coefficient, times(twice, b1)), b2)), b1];
  return minus(plus(chebyshev[0], times(t, b1)), b2);
}

/** A polynomial that follows f on [0, end], to a relative `tolerance`. For f whose Chebyshev terms fall steadily. */
export function polynomialFit(f: (x: number) => number, end: number, tolerance: number): (x: Expression) => Expression {
  const chebyshev = chebyshevCoefficients((t) => f((end * (t + 1)) / 2), tolerance);
  const monomials = toMonomials(chebyshev);
  const size = (coefficients: readonly number[]): number => sum(coefficients.map(Math.abs));
  const cancels = size(monomials) > MAX_CANCELLATION * size(chebyshev);
  return (x) => {
    const t = sealed(minus(times(2 / end, x), 1));
    if (cancels) return clenshaw(chebyshev, t);
    if (monomials.length <= LONGEST_CHAIN) return horner(monomials, t);
    const square = sealed(times(t, t));
    const [even, odd] = [0, 1].map((parity) =>
      horner(
        monomials.filter((_, k) => k % 2 === parity),
        square,
      ),
    );
    return plus(even, times(t, odd));
  };
}
