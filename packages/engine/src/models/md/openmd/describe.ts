// From OpenMD's molecules and force field to the engine's description of a system.
import type { Topology } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import { hasElectrostatics, type SystemDescription } from "../description.ts";
import { constraintsOf, termsOf } from "./bonded-terms.ts";
import { furthestReach, nonbondedOf } from "./nonbonded.ts";
import { cutoffGroupsOf, specialPairsOf } from "./special-pairs.ts";

/** In Å. */
const ELECTROSTATIC_CUTOFF = 12;

export function describeSystem(
  { metadata, forceField }: OpenMdSystem,
  topology: Topology,
  bondedTerms: "corrected" | "openmd" | undefined,
): SystemDescription {
  const molecules = metadata.molecules.map((molecule) => ({
    place: molecule.place,
    specialPairs: specialPairsOf(molecule, forceField.options),
    bonded: termsOf(molecule, forceField, bondedTerms),
    constraints: constraintsOf(molecule, forceField),
    cutoffGroups: cutoffGroupsOf(molecule),
    keepsCharge: molecule.constrainTotalCharge,
  }));
  const regions = metadata.components.map(({ region }) => region);
  return { topology, molecules, regions, nonbonded: nonbondedOf(forceField) };
}

/** What a run takes without a cutoffRadius. */
export function defaultCutoff({ forceField }: OpenMdSystem, topology: Topology): number {
  return hasElectrostatics({ topology, nonbonded: forceField }) ? ELECTROSTATIC_CUTOFF : furthestReach(forceField);
}
