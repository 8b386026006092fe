import { chargeOf, describePlace, FS_PER_PS, KJ_PER_KCAL, type Topology, warn } from "@simpipe/core";
import { hasElectrostatics, type NonbondedParameters, type SystemDescription } from "../description.ts";
import type { ForceContext } from "../force-term.ts";
import { defineModule, type ForceHooks } from "../module.ts";
import { placeOf } from "../settings.ts";
import { widestGroup } from "./cutoff-groups.ts";
import { describeCutoffs, type NonbondedSettings, resolveCutoffs } from "./cutoffs.ts";
import { dispersionTail } from "./dispersion-tail.ts";
import { fluctuatingSelfTerm } from "./electrostatics/fluctuating-self-term.ts";
import { latticeTerms } from "./electrostatics/lattice-terms.ts";
import { selfTerm } from "./electrostatics/self-term.ts";
import { KernelBox } from "./kernel/kernel-box.ts";
import { NONBONDED_KEYWORDS } from "./keywords.ts";
import { withLoneMolecules } from "./lone-molecules.ts";
import { PairForces } from "./pair-forces.ts";
import type { PairContext } from "./pair-set.ts";
import { isMetal } from "./potentials/metals.ts";
import type { PairEnergyName } from "./site-pair.ts";

function energyNames({ atomTypes }: NonbondedParameters, isCharged: boolean): PairEnergyName[] {
  const applies: Record<PairEnergyName, boolean> = {
    vanderWaalsPotential: true,
    electrostaticPotential: isCharged,
    hydrogenBondingPotential: atomTypes.some(({ sticky, stickyPower }) => sticky ?? stickyPower),
    metallicPotential: atomTypes.some(isMetal),
  };
  return (Object.keys(applies) as PairEnergyName[]).filter((name) => applies[name]);
}

/** Charges of 1/√ε their size meet in vacuum as the real ones do in a medium of permittivity ε. */
function screenedCharges(topology: Topology, permittivity = 1): Topology {
  if (permittivity === 1) return topology;
  const molecules = topology.molecules.map((template) => ({
    ...template,
    atoms: template.atoms.map((atom, k) => ({
      ...atom,
      charge: chargeOf(topology, template, k) / Math.sqrt(permittivity),
    })),
  }));
  return { ...topology, molecules };
}

/** In kcal/(mol fs) for each atom. */
function toleranceOf(settings: NonbondedSettings, { atomTypes }: NonbondedParameters): number | undefined {
  const tolerance = settings.values.verletBufferTolerance;
  if (tolerance === undefined) return undefined;
  if (!atomTypes.some(isMetal)) return tolerance / KJ_PER_KCAL / FS_PER_PS;
  const place = describePlace(placeOf(settings, "verletBufferTolerance"));
  warn(`${place}: with metals the lists miss no pair, whatever verletBufferTolerance allows.`);
  return undefined;
}

export function createNonbonded(
  base: ForceContext,
  system: SystemDescription,
  settings: NonbondedSettings,
): ForceHooks {
  const { pool, precision } = base;
  const isCharged = hasElectrostatics(system);
  const cutoffs = resolveCutoffs(settings, isCharged);
  if (settings.values.skipPairLoop || cutoffs.radius === 0) return { description: ["no non-bonded terms"] };
  const areMoleculesAlone = settings.values.skipIntermolecularForces;
  const { nonbonded: forceField, molecules } = areMoleculesAlone
    ? withLoneMolecules(system, settings, cutoffs)
    : system;
  const topology = screenedCharges(base.topology, forceField.permittivity);

  const groups = molecules.map(({ cutoffGroups }) => cutoffGroups);
  const grouped = groups.some((own) => own.some((members) => members.length > 1));
  const screening = {
    ...cutoffs,
    precision,
    shiftsDensity: forceField.atomTypes.some(({ suttonChen }) => suttonChen) && settings.values.shiftSuttonChenDensity,
    furthest: cutoffs.radius + (grouped ? 2 * widestGroup(topology, groups) : 0),
  };
  const isProbed = isCharged && (settings.values.outputElectricField || settings.values.outputSitePotential);
  const box = new KernelBox(pool.heap, precision);
  const context: PairContext = { ...base, topology, forceField, screening, grouped, isProbed, areMoleculesAlone, box };
  const specialPairs = molecules.map((molecule) => molecule.specialPairs);
  const rigidRadii = molecules.map(({ rigidRadius }) => rigidRadius);
  const pairs = new PairForces(context, {
    groups,
    specialPairs,
    rigidRadii,
    buffer: { skin: settings.values.skinThickness, tolerance: toleranceOf(settings, forceField) },
    cutoffPlace: placeOf(settings, "cutoffRadius"),
  });
  const terms = [pairs, ...(isCharged ? [selfTerm(context, specialPairs), ...latticeTerms(context, settings)] : [])];
  if (base.fluctuating) terms.push(fluctuatingSelfTerm(context, base.fluctuating, specialPairs));
  const hasTail = settings.values.useLongRangeCorrections;
  if (hasTail)
    terms.push(dispersionTail(context, placeOf(settings, "useLongRangeCorrections"), settings.values.useTailPressure));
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
  force: ({ system, description, settings }) => createNonbonded(system, description, settings as NonbondedSettings),
});
