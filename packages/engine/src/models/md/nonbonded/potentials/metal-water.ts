import { type Expression, formula, lift, times } from "@simpipe/compute";
import type { NonbondedParameters } from "../../description.ts";
import { dotProduct, type SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { type Cutoff, shifted } from "./truncation.ts";

export const MORSE = "D0 * (exp(-beta * (r - r0))^2 - 2 * exp(-beta * (r - r0)))";

/** Morse's potential between a metal and a single-site water, modulated by where the metal lies in the water's frame. */
export function metalWaterEnergy(
  pair: SitePair,
  forceField: NonbondedParameters,
  { method, radius }: Cutoff,
): Expression {
  const table = caseTable(byCase(pair, (a, b) => forceField.between(a, b).metalWater));
  if (!table) return lift(0);
  const firstIsWater = forceField.atomTypes[pair.a.types[0]].inertia !== undefined;
  const water = firstIsWater ? pair.a : pair.b;
  const along = (axis: number): Expression => times(firstIsWater ? 1 : -1, dotProduct(pair.d, water.axis(axis)));
  const names = { ...table.parameters, r: pair.r, x: along(0), z: along(2) };
  const angular = formula("ca1 * x^2 / r^2 + cb1 * z / r + 0.8 - ca1 / 3", names);
  return times(table.present, shifted(formula(MORSE, names), pair, method, radius), angular);
}
