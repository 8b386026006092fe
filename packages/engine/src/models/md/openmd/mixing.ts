import type { SiteParameters } from "@simpipe/core";
import { explicitPartners, type ForceField, type ForceFieldOptions } from "@simpipe/io";
import type { GayBernePair, MixingRule, Numbers } from "../description.ts";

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

/** In Å. Beyond it, σ¹² and r⁻¹⁴ near the limits of single precision. */
const LARGEST_MIXED_SIGMA = 100;

/** As `mixedDistance`. */
function distanceFormula({ distanceMixingRule }: ForceFieldOptions): string {
  if (distanceMixingRule === "geometric") return "rootSigmaA * rootSigmaB";
  if (distanceMixingRule === "cubic") return "(sigmaA^3 + sigmaB^3) / max(1e-30, sigmaA^2 + sigmaB^2)";
  return "(sigmaA + sigmaB) / 2";
}

/** As `mixedEnergy`, and 0 if either type has no Lennard-Jones parameters. */
function energyFormula({ energyMixingRule }: ForceFieldOptions): string {
  if (energyMixingRule === "arithmetic") return "presentA * presentB * (epsilonA + epsilonB) / 2";
  if (energyMixingRule === "hhg") return "4 * epsilonA * epsilonB / max(1e-30, (rootEpsilonA + rootEpsilonB)^2)";
  return "rootEpsilonA * rootEpsilonB";
}

/** Only those that the formula has, since the kernel loads each of them. */
function ownParameters({ lennardJones, gayBerne }: SiteParameters, formula: string): Numbers | undefined {
  const { sigma = 0, epsilon = 0 } = lennardJones ?? {};
  if (gayBerne || sigma > LARGEST_MIXED_SIGMA) return undefined;
  const present = lennardJones ? 1 : 0;
  const all = { present, sigma, epsilon, rootSigma: Math.sqrt(sigma), rootEpsilon: Math.sqrt(epsilon) };
  return Object.fromEntries(Object.entries(all).filter(([name]) => formula.includes(`${name}A`)));
}

export function mixingRuleOf(forceField: ForceField): MixingRule {
  const { atomTypes, options } = forceField;
  const sixth = `(${distanceFormula(options)})^6`;
  const c6 = `4 * (${energyFormula(options)}) * ${sixth}`;
  const lennardJones = atomTypes.map((type) => type.lennardJones);
  return {
    own: atomTypes.map((type) => ownParameters(type, c6)),
    formulas: { c6, c12: `${c6} * ${sixth}` },
    mixed(a, b) {
      const first = lennardJones[a];
      const second = lennardJones[b];
      if (!first || !second) return [0, 0];
      const sigma = mixedDistance(options, first.sigma, second.sigma);
      const cube = sigma * sigma * sigma;
      const attraction = 4 * mixedEnergy(options, first.epsilon, second.epsilon) * cube * cube;
      return [attraction, attraction * cube * cube];
    },
    exceptions: () => explicitPartners(forceField),
  };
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
  if (!atomTypes[typeA].gayBerne && !atomTypes[typeB].gayBerne) return undefined;
  const [a, b] = [typeA, typeB].map((type) => shapeOf(atomTypes[type]));
  if (!a || !b || a.epsX * b.epsX === 0) return undefined;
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
