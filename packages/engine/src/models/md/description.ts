// A molecular system as the engine sees it. It belongs to no file format: a front end has inferred the terms, matched
// the wildcards and applied the mixing rules. Lengths are in Å and energies in kcal/mol.
import type { MoleculeTemplate, Place, SiteParameters, Topology } from "@simpipe/core";
import type { BondedTerm } from "./bonded/terms.ts";
import type { Corners } from "./piecewise-linear.ts";
import type { Anchors, Tether } from "./tethers/springs.ts";
import type { VirtualSite } from "./virtual-sites/rules.ts";

export interface SystemDescription {
  /** The particles, the rigid bodies, and how many there are of each molecule. */
  readonly topology: Topology;
  /** For each of the topology's molecules. */
  readonly molecules: readonly MoleculeDescription[];
  readonly nonbonded: NonbondedParameters;
  /** Present if any molecule has tethers. */
  readonly anchors?: Anchors;
  /** Each has a thermostat of its own, in place of the one that the keywords set. No atom is in two. */
  readonly bathGroups?: readonly BathGroup[];
  /** The drift of each is removed, in place of the whole system's. */
  readonly driftGroups?: readonly AtomGroup[];
  /** For each of the topology's components: the region within which its fluctuating charges may be kept. */
  readonly regions?: readonly (number | undefined)[];
}

/** Of a system without rigid bodies. Atoms are numbered through all of it. */
export interface AtomGroup {
  readonly name: string;
  readonly atoms: Int32Array;
}

export interface BathGroup extends AtomGroup {
  /** As tauThermostat. */
  readonly tau: number;
  /** In K. A single corner is a constant. */
  readonly temperatures: Corners;
  /** In fs, if they repeat. */
  readonly period?: number;
}

/** Atoms are numbered within the molecule. */
export interface MoleculeDescription {
  /** Where it is defined, for messages. */
  readonly place: Place;
  readonly bonded: readonly BondedTerm[];
  readonly constraints: readonly Constraint[];
  /** In rising order of a and then b. Two atoms of one rigid body are always excluded, and are not listed. */
  readonly specialPairs: readonly SpecialPair[];
  /** Atoms that pass the cutoff together. Every atom is in one group, most often alone. */
  readonly cutoffGroups: readonly (readonly number[])[];
  /** Each comes after those that it is built from. A system that has any has no rigid bodies. */
  readonly virtualSites?: readonly VirtualSite[];
  readonly tethers?: readonly Tether[];
  /** If constraints make it rigid and all its pairs are excluded: in Å, from the mean of its atoms to the furthest. */
  readonly rigidRadius?: number;
  /** Its fluctuating charges keep their sum. */
  readonly keepsCharge?: boolean;
}

/** A fixed distance between two atoms. */
export interface Constraint {
  readonly members: readonly number[];
  readonly distance: number;
  /** Whether its force is reported. */
  readonly printForce: boolean;
  readonly place: Place;
}

/** Two atoms, a < b, whose non-bonded terms are scaled or left out. */
export interface SpecialPair {
  readonly a: number;
  readonly b: number;
  /** Index in `NonbondedParameters.scalings`. Absent: the pair is excluded. */
  readonly scaling?: number;
}

export interface Scaling {
  readonly vanDerWaals: number;
  readonly electrostatic: number;
}

export interface NonbondedParameters {
  /** For each of the topology's atom types. */
  readonly atomTypes: readonly SiteParameters[];
  readonly scalings: readonly Scaling[];
  /** Of the medium between the charges. Absent: 1. */
  readonly permittivity?: number;
  /** If present, the dispersion tail is that of this one potential between all atoms, and not of each two types' own. */
  readonly meanPair?: () => PairPotential;
  /** What `between` gives for most pairs, in a form whose cost does not grow as the square of the number of types. */
  readonly mixing?: MixingRule;
  /** How the density and the pair term of a metal follow its charge: see potentials/readjusting.ts. Absent: DREAM1. */
  readonly readjustment?: "DREAM1" | "DREAM2";
  /** It is asked only for the pairs of types that meet. */
  between(a: number, b: number): PairParameters;
}

export type Numbers = Readonly<Record<string, number>>;

export type LennardJones = readonly [c6: number, c12: number];

/** Two types that follow the rule, and are no exception to it, have u = c12/r¹² − c6/r⁶ from their own parameters. */
export interface MixingRule {
  /** For each atom type, all under the same names. Absent: it does not follow the rule. */
  readonly own: readonly (Numbers | undefined)[];
  /** Formulas of both types' own parameters, whose names end in A for the first type and in B for the second. */
  readonly formulas: Readonly<Record<"c6" | "c12", string>>;
  /** The values of those formulas. */
  mixed(a: number, b: number): LennardJones;
  /** For each type, those with which it has parameters of the pair's own. */
  exceptions(): readonly ReadonlySet<number>[];
}

/** A potential of the distance alone. */
export interface PairPotential {
  /** A formula of `r` and the parameters. */
  readonly energy: string;
  readonly parameters: Numbers;
}

/** What acts between two types of atom, besides their multipoles and what follows from either's own parameters. */
export interface PairParameters {
  readonly isotropic?: PairPotential;
  /** Of potentials/metal-water.ts. */
  readonly metalWater?: Numbers;
  /** Of potentials/gay-berne.ts. */
  readonly gayBerne?: GayBernePair;
  readonly suttonChen?: Readonly<Record<"epsilon" | "alpha" | "m" | "n", number>>;
  /** The pair term of two EAM metals: Zhou's parameters, or the rule that makes it of their own. */
  readonly eam?: Numbers | "johnson" | "daw";
  /** Of an oxide, whose `eam` is only the repulsion of the cores: the weights of each type's own attraction. */
  readonly oxideWeights?: readonly [first: number, second: number];
}

/** shapeA and shapeB are χα² and χα⁻²; wellA and wellB are χ′α′² and χ′α′⁻². */
export type GayBernePair = Readonly<
  Record<"sigma0" | "epsilon0" | "dw" | "shapeA" | "shapeB" | "wellA" | "wellB" | "mu" | "nu", number>
>;

export function hasElectrostatics({
  topology,
  nonbonded,
}: {
  topology: Topology;
  nonbonded: Pick<NonbondedParameters, "atomTypes">;
}): boolean {
  const hasOwnCharges = topology.molecules.some(({ atoms }) => atoms.some(({ charge }) => charge));
  return (
    hasOwnCharges ||
    nonbonded.atomTypes.some(({ charge, dipole, quadrupole }) => charge !== undefined || dipole || quadrupole)
  );
}

/** For each atom of a molecule, the first member of its rigid body, or −1 if it is in none. */
export function bodyLeaders(molecule: {
  readonly atoms: readonly unknown[];
  readonly rigidBodies: readonly { readonly members: readonly number[] }[];
}): Int32Array {
  const leaders = new Int32Array(molecule.atoms.length).fill(-1);
  for (const { members } of molecule.rigidBodies) for (const atom of members) leaders[atom] = members[0];
  return leaders;
}

export function shareBody(leaders: Int32Array, a: number, b: number): boolean {
  return leaders[a] >= 0 && leaders[a] === leaders[b];
}

export function hasFluctuatingCharge({ atoms }: MoleculeTemplate, { atomTypes }: NonbondedParameters): boolean {
  return atoms.some(({ type }) => atomTypes[type].fluctuatingCharge);
}
