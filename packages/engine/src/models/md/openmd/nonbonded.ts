// What acts between each two atom types of a force field: by an explicit entry, or else by its mixing rules.
import { InputError } from "@simpipe/core";
import { type ForceField, findPairEntry, type PairEntry } from "@simpipe/io";
import type { NonbondedParameters, PairParameters } from "../description.ts";
import { eamElement } from "../nonbonded/potentials/eam-functions.ts";
import { mixedDistance, mixedEnergy, mixedGayBerne, mixingRuleOf } from "./mixing.ts";
import { pairPotentialOf, type RangedPotential, rangeOf } from "./pair-forms.ts";
import { checkReadjusting, oxidePair, readjustedTypes, zhouParametersIn } from "./readjusting.ts";
import { scalingsOf } from "./special-pairs.ts";

/** Such an entry replaces whatever van der Waals term the two types would have by mixing. */
function replacesMixing(entry: PairEntry): boolean {
  return !entry.form.startsWith("EAM");
}

function isotropicPotential(
  forceField: ForceField,
  a: number,
  b: number,
  entry: PairEntry | undefined,
): RangedPotential | undefined {
  if (entry && replacesMixing(entry)) return pairPotentialOf(entry);
  const first = forceField.atomTypes[a].lennardJones;
  const second = forceField.atomTypes[b].lennardJones;
  if (!first || !second) return undefined;
  const sigma = mixedDistance(forceField.options, first.sigma, second.sigma);
  const epsilon = mixedEnergy(forceField.options, first.epsilon, second.epsilon);
  return sigma && epsilon ? pairPotentialOf({ form: "LennardJones", parameters: { sigma, epsilon } }) : undefined;
}

function mixedSuttonChen(
  { atomTypes, options }: ForceField,
  typeA: number,
  typeB: number,
): PairParameters["suttonChen"] {
  const a = atomTypes[typeA].suttonChen;
  const b = atomTypes[typeB].suttonChen;
  if (!a || !b) return undefined;
  return {
    epsilon: mixedEnergy(options, a.epsilon, b.epsilon),
    alpha: mixedDistance(options, a.alpha, b.alpha),
    m: (a.m + b.m) / 2,
    n: (a.n + b.n) / 2,
  };
}

function pairParameters(forceField: ForceField, a: number, b: number): PairParameters {
  const entry = findPairEntry(forceField, a, b);
  const alloyRule = forceField.options.eamMixingMethod === "daw" ? "daw" : "johnson";
  return {
    isotropic: isotropicPotential(forceField, a, b, entry),
    metalWater: entry?.form === "MAW" ? entry.parameters : undefined,
    gayBerne: entry && replacesMixing(entry) ? undefined : mixedGayBerne(forceField, a, b),
    suttonChen: mixedSuttonChen(forceField, a, b),
    eam: entry?.form === "EAMZhou" ? zhouParametersIn(forceField, entry.parameters) : alloyRule,
    ...(entry?.form === "EAMOxides" && oxidePair(forceField, entry, a, b)),
  };
}

/** A setfl file tabulates the pairs of its own elements, and no rule mixes those with others. */
function refuseSeparateTables(atomTypes: ForceField["atomTypes"]): void {
  const tableOf = ({ eam }: (typeof atomTypes)[number]): string | undefined =>
    eam?.form === "setfl" ? eam.table : undefined;
  const [first, ...others] = atomTypes.filter(({ eam }) => eam);
  const stranger = others.find((type) => tableOf(type) !== tableOf(first));
  if (!stranger) return;
  throw new InputError(
    stranger.place,
    `no table has the pair potential between ${first.name} and ${stranger.name}`,
    "Take all EAM types from one setfl or Finnis-Sinclair file.",
  );
}

export function refuseUnsupported(forceField: ForceField): void {
  const { atomTypes } = forceField;
  refuseSeparateTables(atomTypes);
  checkReadjusting(forceField);
  for (const { name, unsupported } of atomTypes) {
    if (!unsupported) continue;
    const problem = `simpipe does not have ${unsupported.feature} (atom type ${name})`;
    throw new InputError(unsupported.place, problem, "Use another model, or run this one with OpenMD.");
  }
}

export function nonbondedOf(forceField: ForceField): NonbondedParameters {
  const { atomTypes, options } = forceField;
  const known = new Map<number, PairParameters>();
  return {
    atomTypes: readjustedTypes(forceField),
    readjustment: options.eamMixingMethod === "dream2" ? "DREAM2" : "DREAM1",
    scalings: scalingsOf(options),
    mixing: mixingRuleOf(forceField),
    between(a, b) {
      const key = a * atomTypes.length + b;
      const parameters = known.get(key) ?? pairParameters(forceField, a, b);
      known.set(key, parameters);
      return parameters;
    },
  };
}

/** OpenMD's default cutoff without charges: the furthest that any type reaches its own kind. */
export function furthestReach(forceField: ForceField): number {
  const ranges = forceField.atomTypes.flatMap(({ gayBerne, sticky, stickyPower, eam, suttonChen }, type) => {
    const isotropic = isotropicPotential(forceField, type, type, findPairEntry(forceField, type, type));
    return [
      isotropic && rangeOf(isotropic),
      gayBerne && 2.5 * Math.SQRT2 * Math.max(gayBerne.d, gayBerne.l),
      sticky && Math.max(sticky.ru, sticky.rup),
      stickyPower && Math.max(stickyPower.ru, stickyPower.rup),
      eam && eamElement(eam).range,
      suttonChen && 2 * suttonChen.alpha,
    ];
  });
  return Math.max(0, ...ranges.map((range) => range ?? 0));
}
