// From a resolved topology and its .mdp to the engine's description of a system.
import { add, norm, scale, subtract, type Topology, type Vec3, ZERO } from "@simpipe/core";
import type { MoleculeDescription, NonbondedParameters, SystemDescription } from "../description.ts";
import { placementOf, type VirtualSite } from "../virtual-sites/rules.ts";
import { bondedTermsOf, mapsOf, type TermContext } from "./bonded-terms.ts";
import { TypePairs } from "./combination.ts";
import {
  type ConstraintChoice,
  constraintsOf,
  exclusionsOf,
  repartitionedMasses,
  withConstraints,
} from "./connectivity.ts";
import { permittivityOf } from "./cutoffs.ts";
import type { Mdp } from "./mdp.ts";
import { anchorsOf, type Reference, tethersOf } from "./restraints.ts";
import type { ResolvedMolecule, ResolvedSystem } from "./system.ts";
import { particlesOf } from "./topology.ts";
import { NM } from "./units.ts";
import { virtualSitesOf, withoutIdleTerms } from "./virtual-sites.ts";

/** Of a molecule that is one SETTLE triangle and sites on it. */
function waterRadius(
  { atoms, interactions: { settle = [] } }: ResolvedMolecule,
  sites: readonly VirtualSite[],
): number | undefined {
  if (settle.length !== 1 || atoms.length !== 3 + sites.length) return undefined;
  const [[oxygen, toHydrogen, between]] = settle;
  const height = NM * Math.sqrt(toHydrogen ** 2 - between ** 2 / 4);
  const places: Vec3[] = [];
  places[oxygen] = ZERO;
  places[oxygen + 1] = [(NM * between) / 2, height, 0];
  places[oxygen + 2] = [(-NM * between) / 2, height, 0];
  for (const { atom, parents, rule } of sites) {
    const [origin, ...others] = parents.map((parent) => places[parent]);
    if (!origin || others.includes(undefined as never)) return undefined;
    places[atom] = add(
      origin,
      placementOf(
        rule,
        others.map((place) => subtract(place, origin)),
      ).offset,
    );
  }
  const centre = scale(places.reduce(add, ZERO), 1 / places.length);
  return Math.max(...places.map((place) => norm(subtract(place, centre))));
}

function describeMolecule(
  molecule: ResolvedMolecule,
  choice: ConstraintChoice,
  context: TermContext,
): MoleculeDescription {
  const { place, atoms } = molecule;
  const virtualSites = virtualSitesOf(molecule);
  const interactions = withoutIdleTerms(withConstraints(molecule, choice), virtualSites, atoms.length);
  const specialPairs = exclusionsOf(molecule);
  const isAllExcluded = specialPairs.length === (atoms.length * (atoms.length - 1)) / 2;
  return {
    place,
    bonded: bondedTermsOf(interactions, context),
    constraints: constraintsOf(molecule, interactions),
    specialPairs,
    cutoffGroups: atoms.map((_, atom) => [atom]),
    virtualSites,
    tethers: tethersOf(interactions),
    rigidRadius: isAllExcluded ? waterRadius(molecule, virtualSites) : undefined,
  };
}

function massesOf({ molecules }: ResolvedSystem, factor: number): number[][] {
  const masses = molecules.map(({ atoms }) => atoms.map(({ mass }) => mass));
  if (factor === 1) return masses;
  const lightest = masses.flat().reduce((least, mass) => (mass > 0 ? Math.min(least, mass) : least), Infinity);
  return molecules.map((molecule) => repartitionedMasses(molecule, factor * lightest));
}

/** `named` is the topology for the dump. */
export function describeSystem(
  system: ResolvedSystem,
  mdp: Mdp,
  reference?: Reference,
): { description: SystemDescription; named: Topology } {
  const permittivity = permittivityOf(mdp);
  const context = { permittivity, maps: mapsOf(system.maps) };
  const molecules = system.molecules.map((molecule) => describeMolecule(molecule, mdp.get("constraints"), context));
  const { topology, forceFieldTypes, named } = particlesOf(
    system,
    massesOf(system, mdp.get("mass-repartition-factor")),
  );
  const typePairs = new TypePairs(system);
  const exclusions = molecules.map(({ specialPairs }) => specialPairs);
  const tailHasRepulsion = mdp.get("DispCorr").startsWith("All");
  const nonbonded: NonbondedParameters = {
    atomTypes: topology.atomTypes.map(({ mass = 0 }) => ({ mass })),
    scalings: [],
    permittivity,
    meanPair: () => typePairs.meanPotential(exclusions, tailHasRepulsion),
    ...typePairs.parametersOf(forceFieldTypes),
  };
  const anchors = reference && anchorsOf(system, reference, mdp.get("refcoord-scaling"));
  return { description: { topology, molecules, nonbonded, anchors }, named };
}
