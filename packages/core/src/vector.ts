// Small vectors for set-up code and analyses. Inner loops work on flat arrays and allocate nothing.
import { sum } from "./statistics.ts";

export type Vec3 = readonly [number, number, number];

export const ZERO: Vec3 = [0, 0, 0];
/** Along x, y and z. */
export const UNIT_VECTORS: readonly [Vec3, Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function vectorAt(flat: ArrayLike<number>, index: number): Vec3 {
  return [flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]];
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  return scale(a, 1 / (norm(a) || 1));
}

/** Σ wₖ rₖ / Σ wₖ: with masses for weights, the centre of mass. */
export function weightedMean(points: readonly Vec3[], weights: readonly number[]): Vec3 {
  const total = sum(weights);
  return points.reduce((mean, point, k) => add(mean, scale(point, weights[k] / total)), ZERO);
}
