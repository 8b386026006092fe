import { InputError, sum } from "@simpipe/core";
import {
  hasElectrostatics,
  type NonbondedParameters,
  type SpecialPair,
  type SystemDescription,
} from "../description.ts";
import type { ForceContext, ForceTerm } from "../force-term.ts";
import { defineModule, type ForceHooks } from "../module.ts";
import { placeOf } from "../settings.ts";
import { widestGroup } from "./cutoff-groups.ts";
import { describeCutoffs, type NonbondedSettings, resolveCutoffs } from "./cutoffs.ts";
import { dispersionTail } from "./dispersion-tail.ts";
import { labMomentsOf } from "./electrostatics/lab-moments.ts";
import { selfEnergyOf } from "./electrostatics/self-energy.ts";
import { surfaceTerm } from "./electrostatics/surface-term.ts";
import { KernelBox } from "./kernel/kernel-box.ts";
import { NONBONDED_KEYWORDS } from "./keywords.ts";
import { perAtom } from "./own-atoms.ts";
import { PairForces } from "./pair-forces.ts";
import type { PairContext } from "./pair-set.ts";
import { isMetal } from "./potentials/metals.ts";
import type { PairEnergyName } from "./site-pair.ts";
import { chargeOf } from "./species.ts";

function energyNames({ atomTypes }: NonbondedParameters, isCharged: boolean): PairEnergyName[] {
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
    for (const { a, b } of pairs.filter(({ scaling }) => scaling === undefined)) {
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

function refuseMultipoles({ topology, forceField }: PairContext, settings: NonbondedSettings): void {
  const polar = forceField.atomTypes.findIndex(({ dipole, quadrupole }) => dipole || quadrupole);
  if (polar < 0) return;
  throw new InputError(
    settings.places.electrostaticSummationMethod ?? placeOf(settings, "cutoffMethod"),
    `simpipe does not have particle-mesh Ewald for point dipoles and quadrupoles (atom type ${topology.atomTypes[polar].name})`,
    "Use ewald_full or shifted_force.",
  );
}

/** The electrostatic terms that involve the whole box. */
function latticeTerms(context: PairContext, settings: NonbondedSettings): ForceTerm[] {
  const { periodic, forceField, screening } = context;
  const { latticeSum } = screening.electrostatics;
  const { useSurfaceTerm } = settings.values;
  if (!latticeSum && !useSurfaceTerm) return [];
  if (!periodic) {
    throw new InputError(
      placeOf(settings, latticeSum ? "cutoffMethod" : "useSurfaceTerm"),
      `${latticeSum ? "the Ewald sum" : "the surface term"} needs a periodic box`,
      "Choose another method, or use periodic boundaries.",
    );
  }
  const moments = labMomentsOf(context, forceField);
  if (screening.electrostatics.hasMesh) refuseMultipoles(context, settings);
  const terms = latticeSum ? [latticeSum(context, moments, screening)] : [];
  if (!useSurfaceTerm) return terms;
  const slabAxis = settings.values.useSlabGeometry ? "xyz".indexOf(settings.values.privilegedAxis) : undefined;
  return [...terms, surfaceTerm(context, moments, slabAxis)];
}

export function createNonbonded(
  base: ForceContext,
  system: SystemDescription,
  settings: NonbondedSettings,
): ForceHooks {
  const { pool, precision, topology } = base;
  const { nonbonded: forceField, molecules } = system;
  const isCharged = hasElectrostatics(system);
  const cutoffs = resolveCutoffs(settings, isCharged);
  if (settings.values.skipPairLoop || cutoffs.radius === 0) return { description: ["no non-bonded terms"] };

  const groups = molecules.map(({ cutoffGroups }) => cutoffGroups);
  const grouped = groups.some((own) => own.some((members) => members.length > 1));
  const screening = {
    ...cutoffs,
    precision,
    shiftsDensity: forceField.atomTypes.some(({ suttonChen }) => suttonChen) && settings.values.shiftSuttonChenDensity,
    furthest: cutoffs.radius + (grouped ? 2 * widestGroup(topology, groups) : 0),
  };
  const context: PairContext = { ...base, forceField, screening, grouped, box: new KernelBox(pool.heap, precision) };
  const specialPairs = molecules.map((molecule) => molecule.specialPairs);
  const skin = settings.values.skinThickness;
  const pairs = new PairForces(context, { groups, specialPairs, skin, cutoffPlace: placeOf(settings, "cutoffRadius") });
  const terms = [pairs, ...(isCharged ? [selfTerm(context, specialPairs), ...latticeTerms(context, settings)] : [])];
  const hasTail = settings.values.useLongRangeCorrections;
  if (hasTail) terms.push(dispersionTail(context, placeOf(settings, "useLongRangeCorrections")));
  const names = energyNames(forceField, isCharged);
  return {
    description: [...describeCutoffs(cutoffs, isCharged), ...(hasTail ? ["dispersion tail"] : [])],
    lists: pairs,
    addAtomForces(box, report) {
      if (report) for (const name of names) report.energies[name] ??= 0;
      for (const term of terms) term.compute(box, report);
    },
  };
}

export const nonbonded = defineModule({
  name: "Non-bonded terms",
  keywords: NONBONDED_KEYWORDS,
  force: ({ system, description, settings }) => createNonbonded(system, description, settings),
});
