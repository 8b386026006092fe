import type { Coefficient } from "./coefficient.ts";
import { type Expression, floor, lookup, minimum, minus, plus, sealed, times, withSlope } from "./expression.ts";

/** A cubic spline through values at 0, spacing, 2 spacing… Row k holds the cubic in t = x/spacing − k, lowest power first. */
export interface Spline {
  readonly spacing: number;
  readonly rows: Float64Array;
}

/** The slope at the first of evenly spaced values, per interval, of the polynomial through up to four of them. */
function endSlope([a, b, c, d]: readonly number[]): number {
  if (c === undefined) return b - a;
  return d === undefined ? (4 * b - 3 * a - c) / 2 : (18 * b - 11 * a - 9 * c + 2 * d) / 6;
}

/** Solves m[k−1] + 4 m[k] + m[k+1] = 3 (y[k+1] − y[k−1]), which makes the second derivative continuous. */
function knotSlopes(y: readonly number[]): Float64Array {
  const last = y.length - 1;
  const slopes = new Float64Array(y.length);
  const ratios = new Float64Array(y.length);
  slopes[0] = endSlope(y.slice(0, 4));
  slopes[last] = -endSlope(y.slice(-4).reverse());
  for (let k = 1; k < last; k++) {
    ratios[k] = 1 / (4 - ratios[k - 1]);
    slopes[k] = (3 * (y[k + 1] - y[k - 1]) - slopes[k - 1]) * ratios[k];
  }
  for (let k = last - 1; k > 0; k--) slopes[k] -= ratios[k] * slopes[k + 1];
  return slopes;
}

/** Beyond the last value it goes on in a straight line. */
export function splineThrough(values: readonly number[], spacing: number): Spline {
  const slopes = knotSlopes(values);
  const rows = new Float64Array(4 * values.length);
  values.forEach((value, k) => {
    rows.set([value, slopes[k]], 4 * k);
    if (k === values.length - 1) return;
    const rise = values[k + 1] - value;
    rows.set([3 * rise - 2 * slopes[k] - slopes[k + 1], slopes[k] + slopes[k + 1] - 2 * rise], 4 * k + 2);
  });
  return { spacing, rows };
}

export function splineValue({ spacing, rows }: Spline, x: number): number {
  const k = Math.max(0, Math.min(rows.length / 4 - 1, Math.floor(x / spacing)));
  const t = x / spacing - k;
  return rows[4 * k] + t * (rows[4 * k + 1] + t * (rows[4 * k + 2] + t * rows[4 * k + 3]));
}

/** Splines one after another in one table, and for each of `splines` its first row and its last knot. */
export function joinSplines(splines: readonly Spline[]): {
  rows: Float64Array;
  firstRow: number[];
  lastKnot: number[];
} {
  const starts = new Map<Spline, number>();
  let length = 0;
  for (const spline of new Set(splines)) {
    starts.set(spline, length);
    length += spline.rows.length;
  }
  const rows = new Float64Array(length);
  for (const [spline, start] of starts) rows.set(spline.rows, start);
  return {
    rows,
    firstRow: splines.map((spline) => (starts.get(spline) as number) / 4),
    lastKnot: splines.map((spline) => spline.rows.length / 4 - 1),
  };
}

/** One spline for each case, at x ≥ 0. */
export function splineExpression(splines: readonly Spline[], x: Expression): Expression {
  const { rows, firstRow, lastKnot } = joinSplines(splines);
  const density: Coefficient = splines.map((spline) => 1 / spline.spacing);
  const position = sealed(times(density, x));
  const knot = floor(minimum(lastKnot, position));
  const t = sealed(minus(position, knot));
  const row = plus(knot, firstRow);
  const [a, b, c, d] = [0, 1, 2, 3].map((column) => lookup(rows, row, column));
  const value = plus(a, times(t, plus(b, times(t, plus(c, times(t, d))))));
  return withSlope(x, value, () => times(density, sealed(plus(b, times(t, plus(times(2, c), times(3, t, d)))))));
}
