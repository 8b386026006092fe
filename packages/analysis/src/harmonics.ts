// Spherical harmonics and their rotational invariants (Steinhardt, Nelson and Ronchetti).
// A set of moments holds (real, imaginary) for each l up to some order and each m from 0 to l. They are scaled by
// √(4π/(2l + 1)), so that Σ_m |Y_lm|² = 1, and those of negative m follow from Y_l,−m = (−1)^m Y_lm*.

import type { Vec3 } from "@simpipe/core";

function placeOf(l: number, m: number): number {
  return l * (l + 1) + 2 * m;
}

export function emptyMoments(order: number): Float64Array {
  return new Float64Array(placeOf(order + 1, 0));
}

/** Returns a function that adds Y_lm of a unit vector to a set of moments. */
export function harmonicsAdder(order: number): (moments: Float64Array, x: number, y: number, z: number) => void {
  // P_l^m = ((2l − 1) z P_(l−1)^m − √((l − 1)² − m²) P_(l−2)^m) / √(l² − m²), for the scaled Legendre functions.
  const factors = emptyMoments(order + 1);
  for (let l = 1; l <= order + 1; l++) {
    for (let m = 0; m < l; m++) {
      const divisor = Math.sqrt(l * l - m * m);
      factors.set([(2 * l - 1) / divisor, Math.sqrt((l - 1) ** 2 - m * m) / divisor], placeOf(l, m));
    }
  }
  return (moments, x, y, z) => {
    for (let m = 0, real = 1, imaginary = 0; m <= order; m++) {
      for (let l = m, before = 0, legendre = 1; l <= order; l++) {
        moments[placeOf(l, m)] += legendre * real;
        moments[placeOf(l, m) + 1] += legendre * imaginary;
        const next = factors[placeOf(l + 1, m)] * z * legendre - factors[placeOf(l + 1, m) + 1] * before;
        before = legendre;
        legendre = next;
      }
      // Y_(m+1),(m+1) = −√((2m + 1)/(2m + 2)) (x + iy) Y_mm
      const step = -Math.sqrt((2 * m + 1) / (2 * m + 2));
      const nextReal = step * (real * x - imaginary * y);
      imaginary = step * (real * y + imaginary * x);
      real = nextReal;
    }
  };
}

/**
 * Returns a function that writes the 2l + 1 real harmonics of a unit vector into `out` from `at` on. For those the
 * addition theorem reads P_l(u·v) = Σ_m Y_m(u) Y_m(v).
 */
export function realHarmonics(l: number): (direction: Vec3, out: Float64Array, at: number) => void {
  const addHarmonics = harmonicsAdder(l);
  const moments = emptyMoments(l);
  return (direction, out, at) => {
    for (let k = placeOf(l, 0); k < moments.length; k++) moments[k] = 0;
    addHarmonics(moments, direction[0], direction[1], direction[2]);
    out[at] = moments[placeOf(l, 0)];
    for (let m = 1; m <= l; m++) {
      out[at + m] = Math.SQRT2 * moments[placeOf(l, m)];
      out[at + l + m] = Math.SQRT2 * moments[placeOf(l, m) + 1];
    }
  };
}

/** √(Σ_m |q_lm|²) */
export function secondInvariant(moments: Float64Array, l: number): number {
  let total = 0;
  for (let m = 0; m <= l; m++) total += (m ? 2 : 1) * (moments[placeOf(l, m)] ** 2 + moments[placeOf(l, m) + 1] ** 2);
  return Math.sqrt(total);
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** Wigner's 3j symbol (l l l; m₁ m₂ −m₁−m₂), by Racah's formula. */
function wigner3j(l: number, m1: number, m2: number): number {
  const m3 = -m1 - m2;
  const product = (values: number[]): number => values.reduce((total, n) => total * factorial(n), 1);
  let series = 0;
  for (let k = Math.max(0, -m1, m2); k <= Math.min(l, l - m1, l + m2); k++) {
    series += (-1) ** k / product([k, l - k, l - m1 - k, l + m2 - k, m1 + k, k - m2]);
  }
  const triangle = factorial(l) ** 3 / factorial(3 * l + 1);
  return (-1) ** m3 * Math.sqrt(triangle * product([l + m1, l - m1, l + m2, l - m2, l + m3, l - m3])) * series;
}

const symbolTables = new Map<number, Float64Array>();

function symbolsOf(l: number): Float64Array {
  const side = 2 * l + 1;
  const symbolAt = (m1: number, m2: number): number => (Math.abs(m1 + m2) > l ? 0 : wigner3j(l, m1, m2));
  const table =
    symbolTables.get(l) ??
    new Float64Array(side * side).map((_, k) => symbolAt(Math.floor(k / side) - l, (k % side) - l));
  symbolTables.set(l, table);
  return table;
}

/** Below this a moment is what rounding leaves of one that symmetry forbids, and its shape means nothing. */
const LEAST_MOMENT = 1e-6;

/** Σ (l l l; m₁ m₂ m₃) q_lm₁ q_lm₂ q_lm₃ / (Σ_m |q_lm|²)^(3/2), for moments that are means. It vanishes for odd l. */
export function thirdInvariant(moments: Float64Array, l: number): number {
  const size = secondInvariant(moments, l);
  if (l % 2 || size < LEAST_MOMENT) return 0;
  const symbols = symbolsOf(l);
  const re = (m: number): number => (m < 0 && m % 2 ? -1 : 1) * moments[placeOf(l, Math.abs(m))];
  const im = (m: number): number => (m < 0 && m % 2 === 0 ? -1 : 1) * moments[placeOf(l, Math.abs(m)) + 1];
  let total = 0;
  for (let a = -l; a <= l; a++) {
    for (let b = Math.max(-l, -l - a); b <= Math.min(l, l - a); b++) {
      const product = (re(a) * re(b) - im(a) * im(b)) * re(-a - b) - (re(a) * im(b) + im(a) * re(b)) * im(-a - b);
      total += symbols[(a + l) * (2 * l + 1) + b + l] * product;
    }
  }
  return total / size ** 3;
}
