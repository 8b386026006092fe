// AssemblyScript: the potentials of terms.ts, for two terms of one shape at once. packing.ts lays out a curve: its shape,
// its origin, and then its polynomials or other parameters, each value in two lanes.
import { f64At } from "../../../../../compute/src/memory.as";
import { both, firstLane, lanesAt, lanesOf, minus, negated, over, plus, secondLane, times } from "../system/lanes.as";

const LENGTH = 0;
const MORSE = 1;
const ANGLE = 3;
const RESTRICTED = 5;
export const PAIR = 6;
export const FOURIER = 7;
const SMALLEST_SINE = 1e-6;

// What the curves return besides their value. Each thread has its own copy.
export let slope = f64x2(0, 0);
/** The part of a pair's energy that its value leaves out. */
export let coulombEnergy = f64x2(0, 0);
/** Of a map, by its first and second angle. */
export let mapSlopeA: f64 = 0;
export let mapSlopeB: f64 = 0;

export function shapeOf(curve: usize): i32 {
  return i32(f64At(curve, 0));
}

/** `at` holds the number of coefficients, and then the coefficients. */
function polynomial(at: usize, argument: v128): v128 {
  let value = both(0);
  let derivative = both(0);
  for (let k = i32(f64At(at, 0)); k > 0; k--) {
    derivative = plus(times(derivative, argument), value);
    value = plus(times(value, argument), lanesAt(at, k));
  }
  slope = derivative;
  return value;
}

function afterPolynomial(at: usize): usize {
  return at + (usize(f64At(at, 0) + 1) << 4);
}

function morse(curve: usize, stretch: v128): v128 {
  const depth = lanesAt(curve, 2);
  const beta = lanesAt(curve, 3);
  const exponent = times(negated(beta), stretch);
  const decay = lanesOf(Math.exp(firstLane(exponent)), Math.exp(secondLane(exponent)));
  const rest = minus(both(1), decay);
  slope = times(times(times(times(both(2), depth), beta), decay), rest);
  return times(times(depth, rest), rest);
}

function pair(curve: usize, r: v128): v128 {
  const inverse = over(both(1), r);
  const inverseCubed = times(times(inverse, inverse), inverse);
  const inverseSixth = times(inverseCubed, inverseCubed);
  const dispersion = times(lanesAt(curve, 2), inverseSixth);
  const repulsion = times(lanesAt(curve, 3), times(inverseSixth, inverseSixth));
  coulombEnergy = times(lanesAt(curve, 4), inverse);
  slope = times(minus(minus(times(both(6), dispersion), times(both(12), repulsion)), coulombEnergy), inverse);
  return minus(repulsion, dispersion);
}

export function lengthCurve(curve: usize, r: v128): v128 {
  const shape = shapeOf(curve);
  const origin = lanesAt(curve, 1);
  if (shape === PAIR) return inline.always(pair(curve, r));
  if (shape === LENGTH) return inline.always(polynomial(curve + 32, minus(r, origin)));
  if (shape === MORSE) return morse(curve, minus(r, origin));
  const value = polynomial(curve + 32, over(origin, r));
  slope = times(slope, over(negated(origin), times(r, r)));
  return value;
}

/** The slope is by the cosine. */
export function cosineCurve(curve: usize, cosine: v128): v128 {
  const shape = shapeOf(curve);
  const c = f64x2.pmax(f64x2.pmin(cosine, both(1)), both(-1));
  const sine = f64x2.pmax(f64x2.sqrt(minus(both(1), times(c, c))), both(SMALLEST_SINE));
  const p = curve + 32;
  if (shape === ANGLE) {
    const angle = lanesOf(Math.acos(firstLane(c)), Math.acos(secondLane(c)));
    const value = inline.always(polynomial(p, minus(angle, lanesAt(curve, 1))));
    slope = over(slope, negated(sine));
    return value;
  }
  const value = inline.always(polynomial(p, c));
  if (shape === RESTRICTED) {
    const inverse = over(both(1), times(sine, sine));
    const quotient = times(value, inverse);
    slope = times(plus(slope, times(plus(c, c), quotient)), inverse);
    return quotient;
  }
  const q = afterPolynomial(p);
  if (f64At(q, 0) === 0) return value;
  const evenSlope = slope;
  const factor = polynomial(q, c);
  slope = minus(plus(evenSlope, times(slope, sine)), over(times(factor, c), sine));
  return plus(value, times(factor, sine));
}

export function angleOf(sine: v128, cosine: v128): v128 {
  return lanesOf(Math.atan2(firstLane(sine), firstLane(cosine)), Math.atan2(secondLane(sine), secondLane(cosine)));
}

/** Of a signed angle. The slope is by that angle. */
export function signedCurve(curve: usize, s: v128, c: v128): v128 {
  if (shapeOf(curve) === FOURIER) {
    const even = inline.always(polynomial(curve + 32, c));
    const evenSlope = slope;
    const factor = inline.always(polynomial(afterPolynomial(curve + 32), c));
    slope = minus(times(factor, c), times(plus(evenSlope, times(slope, s)), s));
    return plus(even, times(factor, s));
  }
  const turn = both(2 * Math.PI);
  const difference = minus(angleOf(s, c), lanesAt(curve, 1));
  const nearest = minus(difference, times(turn, f64x2.nearest(over(difference, turn))));
  const play = lanesAt(curve, 3);
  const excess = minus(nearest, f64x2.pmax(f64x2.pmin(nearest, play), negated(play)));
  slope = times(lanesAt(curve, 2), excess);
  return times(both(0.5), times(slope, excess));
}

let cubicSlope: f64 = 0;

/** Hermite's cubic on [0, 1], from the values and slopes at its ends. */
function cubic(t: f64, start: f64, startSlope: f64, end: f64, endSlope: f64): f64 {
  const square = 3 * (end - start) - 2 * startSlope - endSlope;
  const cube = 2 * (start - end) + startSlope + endSlope;
  cubicSlope = startSlope + t * (2 * square + 3 * t * cube);
  return start + t * (startSlope + t * (square + t * cube));
}

/** Along the second angle, between two nodes: of the values (`part` 0), or of their slopes by the first angle (1). */
function alongRow(t: f64, from: usize, to: usize, part: i32): f64 {
  return cubic(t, f64At(from, part), f64At(from, part + 2), f64At(to, part), f64At(to, part + 2));
}

/** `table` holds the number of points on a side, and then the nodes of maps.ts. */
export function mapAt(table: usize, first: f64, second: f64): f64 {
  const side = i32(f64At(table, 0));
  const perRadian = f64(side) / (2 * Math.PI);
  const a = (first + Math.PI) * perRadian;
  const b = (second + Math.PI) * perRadian;
  if (!(a >= 0 && b >= 0)) return NaN;
  const row = table + 8 + usize(32 * side * (i32(a) % side));
  const nextRow = table + 8 + usize(32 * side * ((i32(a) + 1) % side));
  const column = usize(32 * (i32(b) % side));
  const nextColumn = usize(32 * ((i32(b) + 1) % side));
  const t = b - floor(b);
  const start = alongRow(t, row + column, row + nextColumn, 0);
  const startAcross = cubicSlope;
  const startSlope = alongRow(t, row + column, row + nextColumn, 1);
  const startSlopeAcross = cubicSlope;
  const end = alongRow(t, nextRow + column, nextRow + nextColumn, 0);
  const endAcross = cubicSlope;
  const endSlope = alongRow(t, nextRow + column, nextRow + nextColumn, 1);
  mapSlopeB = perRadian * cubic(a - floor(a), startAcross, startSlopeAcross, endAcross, cubicSlope);
  const value = cubic(a - floor(a), start, startSlope, end, endSlope);
  mapSlopeA = perRadian * cubicSlope;
  return value;
}
