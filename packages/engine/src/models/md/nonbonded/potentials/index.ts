// All that two sites do to each other. A new kind of potential is a file here and a line in `pairEnergy`.
import { lift, times } from "@simpipe/compute";
import { InputError } from "@simpipe/core";
import type { ForceField } from "@simpipe/io";
import type { PairEnergy, SitePair } from "../site-pair.ts";
import { eamElement } from "./eam-functions.ts";
import { electrostaticEnergy, indirectEnergy } from "./electrostatics.ts";
import { metalEnergy } from "./metals.ts";
import { rangeOf } from "./pair-forms.ts";
import type { Screening } from "./screened-coulomb.ts";
import { stickyEnergy } from "./sticky.ts";
import { cutoffSwitch } from "./truncation.ts";
import { isotropicPotential, vanDerWaalsEnergy } from "./van-der-waals.ts";

/** Factors for atoms that are a few bonds apart. */
export interface Scales {
  readonly vanDerWaals: number;
  readonly electrostatic: number;
}

export const UNSCALED: Scales = { vanDerWaals: 1, electrostatic: 1 };

export function pairEnergy(pair: SitePair, forceField: ForceField, screening: Screening, scales: Scales): PairEnergy {
  const switched = cutoffSwitch(pair.groups, screening);
  const metal = metalEnergy(pair, forceField, screening.furthest);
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
  forceField: ForceField,
  screening: Screening,
  direct: number,
): PairEnergy {
  const isEwald = screening.electrostatics === "ewald_full";
  const weight = isEwald ? 1 - direct : cutoffSwitch(pair.groups, screening);
  return {
    energies: { electrostaticPotential: times(weight, indirectEnergy(pair, forceField, screening)) },
    embedding: lift(0),
  };
}

/** OpenMD's default without charges: the furthest that any type reaches its own kind. */
export function suggestedCutoff(forceField: ForceField): number {
  const ranges = forceField.atomTypes.flatMap(({ gayBerne, sticky, eam, suttonChen }, type) => {
    const isotropic = isotropicPotential(forceField, type, type);
    return [
      isotropic && rangeOf(isotropic),
      gayBerne && 2.5 * Math.SQRT2 * Math.max(gayBerne.d, gayBerne.l),
      sticky && Math.max(sticky.ru, sticky.rup),
      eam && eamElement(eam).range,
      suttonChen && 2 * suttonChen.alpha,
    ];
  });
  return Math.max(0, ...ranges.map((range) => range ?? 0));
}

export function refuseUnsupported({ atomTypes, pairs, options, file }: ForceField): void {
  const oxides = pairs.find(({ form }) => form === "EAMOxides");
  const isReactive = options.eamMixingMethod === "dream2" && atomTypes.some(({ eam }) => eam);
  const lacking = [
    ...atomTypes.map(
      ({ name, unsupported }) =>
        unsupported && { ...unsupported, feature: `${unsupported.feature} (atom type ${name})` },
    ),
    ...atomTypes.map(
      ({ name, stickyPower, place }) =>
        stickyPower && { feature: `the sticky power potential (atom type ${name})`, place },
    ),
    oxides && { feature: "the EAMOxides potential", place: oxides.place },
    isReactive && { feature: "the DREAM2 form of EAM", place: { file } },
  ].find(Boolean);
  if (lacking)
    throw new InputError(
      lacking.place,
      `simpipe does not have ${lacking.feature}`,
      "Use another model, or run this one with OpenMD.",
    );
}
