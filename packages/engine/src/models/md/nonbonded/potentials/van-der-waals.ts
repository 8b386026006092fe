import { type Expression, formula, plus, times } from "@simpipe/compute";
import type { NonbondedParameters } from "../../description.ts";
import type { SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { gayBerneEnergy } from "./gay-berne.ts";
import { metalWaterEnergy } from "./metal-water.ts";
import { modified } from "./modifiers.ts";
import type { Cutoff } from "./truncation.ts";

function isotropicEnergy(pair: SitePair, forceField: NonbondedParameters, cutoff: Cutoff): Expression {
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
