// The usual functions of two times, each as a scalar product of numbers that depend on one.
import { realHarmonics } from "@simpipe/analysis";
import type { Vec3 } from "@simpipe/core";
import { type Channel, ONE } from "./recipe.ts";

/** The places of a vector that starts at `first`. */
export function vectorFrom(first: number): number[] {
  return [first, first + 1, first + 2];
}

/** a(0)·b(t), for the values at these places. */
export function dotProduct(a: readonly number[], b?: readonly number[]): Channel {
  return { features: a.length, earlier: a, later: b };
}

/** |a(t) − a(0)|² */
export function squaredChange(a: readonly number[]): Channel {
  return { features: a.length, earlier: a, isDisplacement: true };
}

/** a(t) − a(0) */
export function change(a: number): Channel {
  const earlier = (values: Float64Array, out: Float64Array): void => {
    out[0] = 1;
    out[1] = -values[a];
  };
  return { features: 2, earlier, later: [a, ONE] };
}

/** a(0) */
export function atOrigin(a: number): Channel {
  return dotProduct([a], [ONE]);
}

/** Pₙ(û(0)·û(t)), by the addition theorem of spherical harmonics. */
export function legendre(order: number, direction: (values: Float64Array) => Vec3): Channel {
  const harmonics = realHarmonics(order);
  return { features: 2 * order + 1, earlier: (values, out) => harmonics(direction(values), out, 0) };
}

/** The mean of cos(q·(r(t) − r(0))) over the wave vectors q, where r is the first three values. */
export function meanPhase(waves: readonly Vec3[]): Channel {
  const weight = 1 / Math.sqrt(waves.length);
  const earlier = (r: Float64Array, out: Float64Array): void => {
    for (let k = 0; k < waves.length; k++) {
      const q = waves[k];
      const phase = q[0] * r[0] + q[1] * r[1] + q[2] * r[2];
      out[2 * k] = weight * Math.cos(phase);
      out[2 * k + 1] = weight * Math.sin(phase);
    }
  };
  return { features: 2 * waves.length, earlier };
}
