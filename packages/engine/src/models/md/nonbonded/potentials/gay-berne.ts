// The Gay-Berne potential between unlike uniaxial ellipsoids, in the form of Cleaver, Care, Allen and Neal (1996).
import { type Expression, formula, lift, over, sealed, times } from "@simpipe/compute";
import type { AtomProperties, ForceField } from "@simpipe/io";
import { dotProduct, type Site, type SitePair } from "../site-pair.ts";
import { caseTable } from "./cases.ts";

type Shape = NonNullable<AtomProperties["gayBerne"]>;
export type GayBerneParameters = Readonly<
  Record<"sigma0" | "epsilon0" | "dw" | "shapeA" | "shapeB" | "wellA" | "wellB", number>
>;

/** A Lennard-Jones atom is a sphere whose σ₀ with itself, √(d² + d²), is its σ. */
function shapeOf({ gayBerne, lennardJones }: AtomProperties): Shape | undefined {
  if (gayBerne || !lennardJones) return gayBerne;
  const [d, depth] = [lennardJones.sigma / Math.SQRT2, lennardJones.epsilon];
  return { d, l: d, epsX: depth, epsS: depth, epsE: depth, dw: 1 };
}

/** shapeA and shapeB are χα² and χα⁻²; wellA and wellB are χ′α′² and χ′α′⁻². */
export function gayBerneParameters(
  { atomTypes, options }: ForceField,
  typeA: number,
  typeB: number,
): GayBerneParameters | undefined {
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
  };
}

/** As in OpenMD, it is never shifted at the cutoff. */
export function gayBerneEnergy(
  pair: SitePair,
  { atomTypes, options }: ForceField,
  cases: readonly (GayBerneParameters | undefined)[],
): Expression {
  const table = caseTable(cases);
  if (!table) return lift(0);
  const { shapeA, shapeB, wellA, wellB } = table.parameters;
  const axisOf = (site: Site): readonly Expression[] =>
    atomTypes[site.types[0]].gayBerne ? site.axis(2) : [0, 0, 0].map(lift);
  const [u, v] = [axisOf(pair.a), axisOf(pair.b)];
  // Cosines between the two axes and the separation, and between the axes.
  const [a, b] = [u, v].map((axis) => sealed(over(dotProduct(pair.d, axis), pair.r)));
  const g = sealed(dotProduct(u, v));

  const anisotropy = (chiA: number[], chiB: number[]): [overlap: Expression, remainder: Expression] => {
    const overlap = sealed(formula("1 - chiA * chiB * g^2", { chiA, chiB, g }));
    const text = "1 - (chiA * a^2 + chiB * b^2 - 2 * chiA * chiB * a * b * g) / overlap";
    return [overlap, sealed(formula(text, { chiA, chiB, a, b, g, overlap }))];
  };
  const [overlap, shape] = anisotropy(shapeA, shapeB);
  const [, well] = anisotropy(wellA, wellB);
  const names = {
    ...table.parameters,
    r: pair.r,
    overlap,
    shape,
    well,
    mu: options.gayBerneMu,
    nu: options.gayBerneNu,
  };
  const R = formula("dw * sigma0 / (r - sigma0 / sqrt(shape) + dw * sigma0)", names);
  return times(table.present, formula("4 * epsilon0 * overlap^(-nu / 2) * well^mu * (R^12 - R^6)", { ...names, R }));
}
