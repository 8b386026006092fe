// What the pair distributions are divided by.
import { dot, GOLDEN_ANGLE, reciprocalVectors, type Vec3 } from "@simpipe/core";
import type { Domain } from "../domain.ts";

const DIRECTIONS = 1024;
const RADII = 128;

/** Spread evenly over half the circle or half the sphere. */
function evenDirections(dimensions: number): Vec3[] {
  return Array.from({ length: DIRECTIONS }, (_, k) => {
    const share = (k + 0.5) / DIRECTIONS;
    const [z, azimuth] = dimensions === 2 ? [0, Math.PI * share] : [share, GOLDEN_ANGLE * k];
    const radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(azimuth), radius * Math.sin(azimuth), z];
  });
}

/**
 * The chance that a step of length r ≤ `reach`, from anywhere in the domain and in any direction u, ends inside it:
 * ⟨∏ max(0, 1 − r |a*·u|)⟩ over the reciprocal vectors a* of the axes that do not repeat.
 */
export function chanceInside({ box, periodic, dimensions }: Domain, reach: number): (r: number) => number {
  const open = reciprocalVectors(box).filter((_, axis) => axis < dimensions && !periodic[axis]);
  if (open.length === 0) return () => 1;
  const chances = new Float64Array(RADII + 2);
  for (const direction of evenDirections(dimensions)) {
    const [a, b = 0, c = 0] = open.map((vector) => (Math.abs(dot(vector, direction)) * reach) / RADII);
    for (let k = 0; k < chances.length && k * Math.max(a, b, c) < 1; k++) {
      chances[k] += ((1 - k * a) * (1 - k * b) * (1 - k * c)) / DIRECTIONS;
    }
  }
  return (r) => {
    const place = (RADII * r) / reach;
    const below = Math.floor(place);
    return chances[below] + (place - below) * (chances[below + 1] - chances[below]);
  };
}

/** How many of `pairs` pairs an ideal gas in the domain would have in each of `bins` shells of this width. */
export function idealShellCounts(domain: Domain, pairs: number, width: number, bins: number): Float64Array {
  const ball = (r: number): number => (domain.dimensions === 2 ? Math.PI * r * r : (4 / 3) * Math.PI * r ** 3);
  const inside = chanceInside(domain, width * bins);
  return new Float64Array(bins).map(
    (_, bin) => (pairs * (ball((bin + 1) * width) - ball(bin * width)) * inside((bin + 0.5) * width)) / domain.volume,
  );
}
