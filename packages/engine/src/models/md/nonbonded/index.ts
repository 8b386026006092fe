import { InputError, sum } from "@simpipe/core";
import type { ForceField, OpenMdSystem } from "@simpipe/io";
import { cutoffGroupsOf, type SpecialPair, specialPairsOf } from "../bonded/special-pairs.ts";
import type { ForceContext, ForceTerm, ListedForceTerm } from "../force-term.ts";
import { widestGroup } from "./cutoff-groups.ts";
import { describeCutoffs, hasElectrostatics, type NonbondedKeywords, resolveCutoffs } from "./cutoffs.ts";
import { ewaldTerm } from "./ewald.ts";
import { KernelBox } from "./kernel/kernel-box.ts";
import { labMomentsOf } from "./lab-moments.ts";
import { perAtom } from "./own-atoms.ts";
import { PairForces } from "./pair-forces.ts";
import type { PairContext } from "./pair-set.ts";
import { refuseUnsupported } from "./potentials/index.ts";
import { isMetal } from "./potentials/metals.ts";
import { selfEnergyOf } from "./potentials/self-energy.ts";
import type { PairEnergyName } from "./site-pair.ts";
import { chargeOf } from "./species.ts";
import { surfaceTerm } from "./surface-term.ts";

export type { NonbondedKeywords, NonbondedSettings } from "./cutoffs.ts";

const NOTHING: ListedForceTerm = {
  description: ["no non-bonded terms"],
  compute: () => {},
  forgetLists: () => {},
  listOrigin: () => ({ position: new Float64Array(0), box: [] }),
  restoreLists: () => {},
};

function energyNames({ atomTypes }: ForceField, isCharged: boolean): PairEnergyName[] {
  const applies: Record<PairEnergyName, boolean> = {
    vanderWaalsPotential: true,
    electrostaticPotential: isCharged,
    hydrogenBondingPotential: atomTypes.some(({ sticky }) => sticky),
    metallicPotential: atomTypes.some(isMetal),
  };
  return (Object.keys(applies) as PairEnergyName[]).filter((name) => applies[name]);
}

function selfTerm(context: PairContext, specialPairs: readonly (readonly SpecialPair[])[]): ForceTerm {
  const { topology, forceField, screening, atoms } = context;
  const charge = (template: number, atom: number): number => chargeOf(topology, topology.molecules[template], atom);
  const excludedCharges = specialPairs.map((pairs, template) => {
    const totals = topology.molecules[template].atoms.map(() => 0);
    for (const { a, b } of pairs.filter(({ excluded }) => excluded)) {
      totals[a] += charge(template, b);
      totals[b] += charge(template, a);
    }
    return totals;
  });
  const selfEnergy = selfEnergyOf(screening);
  const ofAtom = (template: number, atom: number): number =>
    selfEnergy(
      forceField.atomTypes[topology.molecules[template].atoms[atom].type],
      charge(template, atom),
      excludedCharges[template][atom],
    );
  const energy = sum(perAtom(context, new Float64Array(atoms.count), ofAtom));
  return {
    compute(_, report) {
      if (report) report.energies.electrostaticPotential += energy;
    },
  };
}

/** The electrostatic terms that involve the whole box. */
function latticeTerms(context: PairContext, { values, placeOf }: NonbondedKeywords): ForceTerm[] {
  const { periodic, forceField, screening } = context;
  const isEwald = screening.electrostatics === "ewald_full";
  if (!isEwald && !values.useSurfaceTerm) return [];
  if (!periodic) {
    const [key, name] = isEwald
      ? (["cutoffMethod", "the Ewald sum"] as const)
      : (["useSurfaceTerm", "the surface term"] as const);
    throw new InputError(
      placeOf(key),
      `${name} needs a periodic box`,
      "Choose another method, or use periodic boundaries.",
    );
  }
  const moments = labMomentsOf(context, forceField);
  const slabAxis = values.useSlabGeometry ? "xyz".indexOf(values.privilegedAxis) : undefined;
  return [
    ...(isEwald ? [ewaldTerm(context, moments, screening.alpha)] : []),
    ...(values.useSurfaceTerm ? [surfaceTerm(context, moments, slabAxis)] : []),
  ];
}

export function createNonbonded(
  base: ForceContext,
  system: OpenMdSystem,
  keywords: NonbondedKeywords,
): ListedForceTerm {
  const { machine, precision, topology } = base;
  const { forceField } = system;
  refuseUnsupported(forceField);
  const isCharged = hasElectrostatics(system);
  const cutoffs = resolveCutoffs(keywords, system);
  if (keywords.values.skipPairLoop || cutoffs.radius === 0) return NOTHING;

  const groups = system.metadata.molecules.map(cutoffGroupsOf);
  const grouped = groups.some((own) => own.some((members) => members.length > 1));
  const screening = {
    ...cutoffs,
    precision,
    furthest: cutoffs.radius + (grouped ? 2 * widestGroup(topology, groups) : 0),
  };
  const context: PairContext = { ...base, forceField, screening, grouped, box: new KernelBox(machine.heap, precision) };
  const specialPairs = system.metadata.molecules.map((molecule) => specialPairsOf(molecule, forceField.options));
  const skin = keywords.values.skinThickness;
  const pairs = new PairForces(context, { groups, specialPairs, skin, cutoffPlace: keywords.placeOf("cutoffRadius") });
  const terms = [pairs, ...(isCharged ? [selfTerm(context, specialPairs), ...latticeTerms(context, keywords)] : [])];
  const names = energyNames(forceField, isCharged);
  return {
    description: describeCutoffs(cutoffs, isCharged),
    compute(box, report) {
      if (report) for (const name of names) report.energies[name] ??= 0;
      for (const term of terms) term.compute(box, report);
    },
    forgetLists: () => pairs.forgetLists(),
    listOrigin: () => pairs.listOrigin(),
    restoreLists: (origin) => pairs.restoreLists(origin),
  };
}
