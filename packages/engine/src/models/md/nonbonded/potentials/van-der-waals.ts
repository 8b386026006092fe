import { type Expression, formula, lift, plus, times } from "@simpipe/compute";
import { type ForceField, findPairEntry, type PairEntry } from "@simpipe/io";
import type { Cutoffs } from "../cutoffs.ts";
import { dotProduct, type SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { gayBerneEnergy, gayBerneParameters } from "./gay-berne.ts";
import { mixedDistance, mixedEnergy } from "./mixing.ts";
import { MORSE, type PairPotential, pairPotentialOf } from "./pair-forms.ts";
import { shifted } from "./truncation.ts";

/** An explicit entry replaces whatever van der Waals term the two types would have by mixing. */
function explicitEntry(forceField: ForceField, a: number, b: number): PairEntry | undefined {
  const entry = findPairEntry(forceField, a, b);
  return entry?.form.startsWith("EAM") ? undefined : entry;
}

export function isotropicPotential(forceField: ForceField, a: number, b: number): PairPotential | undefined {
  const entry = explicitEntry(forceField, a, b);
  if (entry) return pairPotentialOf(entry);
  const [first, second] = [a, b].map((type) => forceField.atomTypes[type].lennardJones);
  if (!first || !second) return undefined;
  const sigma = mixedDistance(forceField.options, first.sigma, second.sigma);
  const epsilon = mixedEnergy(forceField.options, first.epsilon, second.epsilon);
  return sigma && epsilon ? pairPotentialOf({ form: "LennardJones", parameters: { sigma, epsilon } }) : undefined;
}

function isotropicEnergy(pair: SitePair, forceField: ForceField, { method, radius }: Cutoffs): Expression {
  const potentials = byCase(pair, (a, b) => isotropicPotential(forceField, a, b));
  const energies = [...new Set(potentials.map((potential) => potential?.energy))].map((energy) => {
    const table =
      energy && caseTable(potentials.map((each) => (each?.energy === energy ? each.parameters : undefined)));
    return table ? times(table.present, formula(energy, { ...table.parameters, r: pair.r })) : 0;
  });
  return shifted(plus(...energies), pair, method, radius);
}

/** Morse's potential between a metal and a single-site water, modulated by where the metal lies in the water's frame. */
function metalWaterEnergy(pair: SitePair, forceField: ForceField, { method, radius }: Cutoffs): Expression {
  const entries = byCase(pair, (a, b) => explicitEntry(forceField, a, b));
  const table = caseTable(entries.map((entry) => (entry?.form === "MAW" ? entry.parameters : undefined)));
  if (!table) return lift(0);
  const firstIsWater = forceField.atomTypes[pair.a.types[0]].inertia !== undefined;
  const [water, sign] = firstIsWater ? [pair.a, 1] : [pair.b, -1];
  const [x, z] = [0, 2].map((axis) => times(sign, dotProduct(pair.d, water.axis(axis))));
  const names = { ...table.parameters, r: pair.r, x, z };
  const angular = formula("ca1 * x^2 / r^2 + cb1 * z / r + 0.8 - ca1 / 3", names);
  return times(table.present, shifted(formula(MORSE, names), pair, method, radius), angular);
}

export function vanDerWaalsEnergy(pair: SitePair, forceField: ForceField, cutoffs: Cutoffs): Expression {
  const ellipsoids = byCase(pair, (a, b) =>
    explicitEntry(forceField, a, b) ? undefined : gayBerneParameters(forceField, a, b),
  );
  return plus(
    isotropicEnergy(pair, forceField, cutoffs),
    metalWaterEnergy(pair, forceField, cutoffs),
    gayBerneEnergy(pair, forceField, ellipsoids),
  );
}
