// A minimizer picks a direction from the gradient and the last few moves. They share the line search.
import { findNamed, InputError, quote, suggest } from "@simpipe/core";
import type { Section } from "../settings.ts";
import type { MINIMIZER_BLOCK } from "./keywords.ts";

/** An iteration's move s, and the change y that it made in the gradient. Only those with s · y > 0 are kept. */
export type Move = { readonly shift: Float64Array; readonly change: Float64Array };
/** Over all ranks. */
export type Dot = (a: Float64Array, b: Float64Array) => number;

export interface Minimizer {
  readonly names: readonly string[];
  readonly summary: string;
  /** How many moves it remembers. */
  readonly memory: number;
  /** The line search ends when the slope has fallen to this share. */
  readonly flatness: number;
  /** Its length is the first trial. There is at least one move, and the newest is the last. */
  direction(gradient: Float64Array, moves: readonly Move[], dot: Dot): Float64Array;
}

/** a x + b y. */
export function combined(a: number, x: Float64Array, b = 0, y = x): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) result[i] = a * x[i] + b * y[i];
  return result;
}

/** Scaled to reach the lowest point, if the curvature along it is that of the last move. */
function atLastCurvature(
  direction: Float64Array,
  gradient: Float64Array,
  { shift, change }: Move,
  dot: Dot,
): Float64Array {
  const curvature = dot(shift, change) / dot(shift, shift);
  return combined(-dot(gradient, direction) / (curvature * dot(direction, direction)), direction);
}

/** d = −g + β s, with Hestenes and Stiefel's β = g · y / s · y. It starts afresh where that is negative. */
function conjugateGradient(gradient: Float64Array, [last]: readonly Move[], dot: Dot): Float64Array {
  const beta = Math.max(0, dot(gradient, last.change) / dot(last.shift, last.change));
  return atLastCurvature(combined(-1, gradient, beta, last.shift), gradient, last, dot);
}

/** d = −H g, where H is the BFGS update by each move of a multiple of the identity: Nocedal's two loops. */
function limitedBfgs(gradient: Float64Array, moves: readonly Move[], dot: Dot): Float64Array {
  const curvatures = moves.map(({ shift, change }) => dot(shift, change));
  const shares: number[] = [];
  let direction = combined(-1, gradient);
  for (let k = moves.length - 1; k >= 0; k--) {
    shares[k] = dot(moves[k].shift, direction) / curvatures[k];
    direction = combined(1, direction, -shares[k], moves[k].change);
  }
  const newest = moves.length - 1;
  direction = combined(curvatures[newest] / dot(moves[newest].change, moves[newest].change), direction);
  for (const [k, { shift, change }] of moves.entries()) {
    direction = combined(1, direction, shares[k] - dot(change, direction) / curvatures[k], shift);
  }
  return direction;
}

export const MINIMIZERS: readonly Minimizer[] = [
  {
    names: ["SD"],
    summary: "steepest descent",
    memory: 1,
    flatness: 0.9,
    direction: (gradient, [last], dot) => atLastCurvature(gradient, gradient, last, dot),
  },
  { names: ["CG"], summary: "conjugate gradient", memory: 1, flatness: 0.2, direction: conjugateGradient },
  {
    names: ["BFGS", "L-BFGS", "LBFGS"],
    summary: "limited-memory BFGS",
    memory: 6,
    flatness: 0.9,
    direction: limitedBfgs,
  },
];

export function minimizerOf({ values, places, place }: Section<typeof MINIMIZER_BLOCK>): Minimizer {
  const found = findNamed(MINIMIZERS, values.method);
  if (found) return found;
  const known = MINIMIZERS.flatMap(({ names }) => names);
  throw new InputError(
    places.method ?? place,
    `there is no minimizer ${quote(values.method)}`,
    suggest(values.method, known),
  );
}
