import { type Expression, formula, minus, type Operand, plus, power, times } from "@simpipe/compute";
import type { MixingRule, NonbondedParameters } from "../../description.ts";
import type { Site, SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { gayBerneEnergy } from "./gay-berne.ts";
import { metalWaterEnergy } from "./metal-water.ts";
import { modified } from "./modifiers.ts";
import type { Cutoff } from "./truncation.ts";

/** Every way to end a potential is linear in it, so each power is ended alone, with constants that hold for all pairs. */
function mixedEnergy(pair: SitePair, { formulas }: MixingRule, cutoff: Cutoff): Expression {
  const namesOf = ({ own }: Site, ending: string): [string, Operand][] =>
    Object.entries(own?.() ?? {}).map(([name, value]) => [name + ending, value]);
  const names = Object.fromEntries([...namesOf(pair.a, "A"), ...namesOf(pair.b, "B")]);
  const part = (coefficient: string, exponent: number): Expression =>
    times(formula(coefficient, names), modified(power(pair.r, -exponent), pair, cutoff));
  return minus(part(formulas.c12, 12), part(formulas.c6, 6));
}

function isotropicEnergy(pair: SitePair, forceField: NonbondedParameters, cutoff: Cutoff): Expression {
  if (pair.a.own && forceField.mixing) return mixedEnergy(pair, forceField.mixing, cutoff);
  const potentials = byCase(pair, (a, b) => forceField.between(a, b).isotropic);
  const energies = [...new Set(potentials.map((potential) => potential?.energy))].map((energy) => {
    const table =
      energy && caseTable(potentials.map((each) => (each?.energy === energy ? each.parameters : undefined)));
    return table ? times(table.present, formula(energy, { ...table.parameters, r: pair.r })) : 0;
  });
  return modified(plus(...energies), pair, cutoff);
}

export function vanDerWaalsEnergy(pair: SitePair, forceField: NonbondedParameters, cutoff: Cutoff): Expression {
  return plus(
    isotropicEnergy(pair, forceField, cutoff),
    metalWaterEnergy(pair, forceField, cutoff),
    gayBerneEnergy(pair, forceField),
  );
}
