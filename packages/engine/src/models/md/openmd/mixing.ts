import type { SiteParameters } from "@simpipe/core";
import type { ForceField, ForceFieldOptions } from "@simpipe/io";
import type { GayBernePair } from "../description.ts";

export function mixedDistance({ distanceMixingRule }: ForceFieldOptions, a: number, b: number): number {
  if (a === b) return a;
  if (distanceMixingRule === "geometric") return Math.sqrt(a * b);
  // Halgren's cubic mean.
  return distanceMixingRule === "cubic" ? (a ** 3 + b ** 3) / (a ** 2 + b ** 2) : (a + b) / 2;
}

export function mixedEnergy({ energyMixingRule }: ForceFieldOptions, a: number, b: number): number {
  if (a === b) return a;
  if (energyMixingRule === "arithmetic") return (a + b) / 2;
  // Halgren's harmonic mean of the harmonic and geometric means.
  return energyMixingRule === "hhg" ? (4 * a * b) / (Math.sqrt(a) + Math.sqrt(b)) ** 2 : Math.sqrt(a * b);
}

type Shape = NonNullable<SiteParameters["gayBerne"]>;

/** A Lennard-Jones atom is a sphere whose σ₀ with itself, √(d² + d²), is its σ. */
function shapeOf({ gayBerne, lennardJones }: SiteParameters): Shape | undefined {
  if (gayBerne || !lennardJones) return gayBerne;
  const d = lennardJones.sigma / Math.SQRT2;
  const depth = lennardJones.epsilon;
  return { d, l: d, epsX: depth, epsS: depth, epsE: depth, dw: 1 };
}

/** Between unlike ellipsoids, after Cleaver, Care, Allen and Neal (1996). */
export function mixedGayBerne(
  { atomTypes, options }: ForceField,
  typeA: number,
  typeB: number,
): GayBernePair | undefined {
  const [a, b] = [typeA, typeB].map((type) => shapeOf(atomTypes[type]));
  if (!a || !b || !(atomTypes[typeA].gayBerne || atomTypes[typeB].gayBerne) || a.epsX * b.epsX === 0) return undefined;
  const root = (depth: number): number => depth ** (1 / options.gayBerneMu);
  const shape = (own: Shape, other: Shape): number => (own.l ** 2 - own.d ** 2) / (own.l ** 2 + other.d ** 2);
  const well = (own: Shape, other: Shape): number =>
    (root(own.epsS) - root(own.epsE)) / (root(own.epsS) + root(other.epsE));
  return {
    sigma0: options.distanceMixingRule === "arithmetic" ? (a.d + b.d) / 2 : Math.hypot(a.d, b.d),
    epsilon0: Math.sqrt(a.epsX * b.epsX),
    dw: (a.dw + b.dw) / 2,
    shapeA: shape(a, b),
    shapeB: shape(b, a),
    wellA: well(a, b),
    wellB: well(b, a),
    mu: options.gayBerneMu,
    nu: options.gayBerneNu,
  };
}
