// From a resolved topology and its .mdp to the engine's description of a system.
import { add, norm, scale, subtract, sum, type Topology, type Vec3, ZERO } from "@simpipe/core";
import type {
  MoleculeDescription,
  NonbondedParameters,
  PairPotential,
  SpecialPair,
  SystemDescription,
} from "../description.ts";
import { placementOf, type VirtualSite } from "../virtual-sites/rules.ts";
import { bondedTermsOf, mapsOf, type TermContext } from "./bonded-terms.ts";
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
import type { LennardJones, ResolvedMolecule, ResolvedSystem } from "./system.ts";
import { particlesOf } from "./topology.ts";
import { KJ, NM } from "./units.ts";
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

function potentialOf([c6, c12]: LennardJones): PairPotential {
  return { energy: "c12 / r^12 - c6 / r^6", parameters: { c6: c6 * KJ * NM ** 6, c12: c12 * KJ * NM ** 12 } };
}

/** Over all pairs of atoms that are not excluded from each other. */
function meanLennardJones(
  { lennardJones, molecules, components }: ResolvedSystem,
  exclusions: readonly (readonly SpecialPair[])[],
): LennardJones {
  const counts = lennardJones.map(() => 0);
  const pairs = lennardJones.map((row) => row.map(() => 0));
  for (const { molecule, count } of components) {
    const { atoms } = molecules[molecule];
    for (const { type } of atoms) counts[type] += count;
    for (const { a, b } of exclusions[molecule]) pairs[atoms[a].type][atoms[b].type] -= count;
  }
  const weights = pairs.flatMap((row, a) =>
    row.map((excluded, b) => excluded + (counts[a] * (counts[b] - Number(a === b))) / 2),
  );
  const total = sum(weights) || 1;
  const meanOf = (k: number): number => sum(lennardJones.flat().map((each, n) => weights[n] * each[k])) / total;
  return [meanOf(0), meanOf(1)];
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
  const [c6, c12] = meanLennardJones(
    system,
    molecules.map(({ specialPairs }) => specialPairs),
  );
  const between = system.lennardJones.map((row) =>
    row.map((each) => (each.some(Boolean) ? { isotropic: potentialOf(each) } : {})),
  );
  const nonbonded: NonbondedParameters = {
    atomTypes: topology.atomTypes.map(({ mass = 0 }) => ({ mass })),
    scalings: [],
    permittivity,
    meanPair: potentialOf([c6, mdp.get("DispCorr").startsWith("All") ? c12 : 0]),
    between: (a, b) => between[forceFieldTypes[a]][forceFieldTypes[b]],
  };
  const anchors = reference && anchorsOf(system, reference, mdp.get("refcoord-scaling"));
  return { description: { topology, molecules, nonbonded, anchors }, named };
}
