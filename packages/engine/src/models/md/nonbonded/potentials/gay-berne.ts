// The Gay-Berne potential between unlike uniaxial ellipsoids, in the form of Cleaver, Care, Allen and Neal (1996).

import { type Expression, formula, lift, over, sealed, times } from "@simpipe/compute";
import type { GayBernePair, NonbondedParameters } from "../../description.ts";
import { dotProduct, type Site, type SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";

/** As in OpenMD, it is never shifted at the cutoff. */
export function gayBerneEnergy(pair: SitePair, { atomTypes, between }: NonbondedParameters): Expression {
  const cases = byCase(pair, (a, b) => between(a, b).gayBerne);
  const table = caseTable(cases);
  if (!table) return lift(0);
  const { shapeA, shapeB, wellA, wellB } = table.parameters;
  const axisOf = (site: Site): readonly Expression[] =>
    atomTypes[site.types[0]].gayBerne ? site.axis(2) : [0, 0, 0].map(lift);
  const u = axisOf(pair.a);
  const v = axisOf(pair.b);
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
  // The exponents are one force field's, and the same for every pair.
  const { mu, nu } = cases.find(Boolean) as GayBernePair;
  const names = {
    ...table.parameters,
    r: pair.r,
    overlap,
    shape,
    well,
    mu,
    nu,
  };
  const R = formula("dw * sigma0 / (r - sigma0 / sqrt(shape) + dw * sigma0)", names);
  return times(table.present, formula("4 * epsilon0 * overlap^(-nu / 2) * well^mu * (R^12 - R^6)", { ...names, R }));
}
