// All that two sites do to each other. A new kind of potential is a file here and a line in `pairEnergy`.

import { lift, times } from "@simpipe/compute";
import type { NonbondedParameters, Scaling } from "../../description.ts";
import type { Screening } from "../electrostatics/method.ts";
import { electrostaticEnergy, indirectEnergy } from "../electrostatics/multipoles.ts";
import type { PairEnergy, SitePair } from "../site-pair.ts";
import { metalEnergy } from "./metals.ts";
import { stickyEnergy } from "./sticky.ts";
import { cutoffSwitch } from "./truncation.ts";
import { vanDerWaalsEnergy } from "./van-der-waals.ts";

export const UNSCALED: Scaling = { vanDerWaals: 1, electrostatic: 1 };

export function pairEnergy(
  pair: SitePair,
  forceField: NonbondedParameters,
  screening: Screening,
  scales: Scaling,
): PairEnergy {
  const switched = cutoffSwitch(pair.groups, screening);
  const metal = metalEnergy(pair, forceField, screening);
  return {
    energies: {
      vanderWaalsPotential: times(scales.vanDerWaals, vanDerWaalsEnergy(pair, forceField, screening), switched),
      electrostaticPotential: times(scales.electrostatic, electrostaticEnergy(pair, forceField, screening), switched),
      hydrogenBondingPotential: times(stickyEnergy(pair, forceField), switched),
      metallicPotential: metal.pair,
    },
    embedding: metal.embedding,
  };
}

/** What remains between two sites that do not interact directly, or only by the share `direct`. */
export function excludedEnergy(
  pair: SitePair,
  forceField: NonbondedParameters,
  screening: Screening,
  direct: number,
): PairEnergy {
  const weight = screening.electrostatics.latticeSum ? 1 - direct : cutoffSwitch(pair.groups, screening);
  return {
    energies: { electrostaticPotential: times(weight, indirectEnergy(pair, forceField, screening)) },
    embedding: lift(0),
  };
}
