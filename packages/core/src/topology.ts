import type { Hierarchy } from "./hierarchy.ts";
import type { Quaternion } from "./quaternion.ts";
import type { Vec3 } from "./vector.ts";

/** What a utility needs to know about a kind of atom, node or cell. What the source does not say is absent. */
export interface AtomType {
  readonly name: string;
  /** The types that it derives from, nearest first: O_SPCE has OW and O. */
  readonly baseTypes?: readonly string[];
  /** Its number, in formats that number their types. */
  readonly number?: number;
  /** A symbol of the periodic table, or "X". */
  readonly element: string;
  readonly mass?: number;
  readonly charge?: number;
  /** Half the Lennard-Jones σ, or the size that the model gives it. */
  readonly radius?: number;
  /** Principal moments of inertia, in amu Å². Present for a directional atom, which has an orientation. */
  readonly inertia?: Vec3;
  /** In the body frame, in Debye. */
  readonly dipole?: Vec3;
  /** In the body frame, by rows, in Debye Å. */
  readonly quadrupole?: readonly number[];
  /** A Gay-Berne shape: full length along body z, and full width. */
  readonly ellipsoid?: { readonly length: number; readonly width: number };
  /** A single-site water of the SSD family. */
  readonly sticky?: boolean;
}

export interface TemplateAtom {
  /** Index in `Topology.atomTypes`. */
  readonly type: number;
  /** Where the molecule's definition puts it, if it does. */
  readonly position?: Vec3;
  readonly orientation?: Quaternion;
  /** Replaces the type's charge. */
  readonly charge?: number;
}

/** Lab position of member k: centre + rotate(quaternion, sites[k]). */
export interface RigidBodyTemplate {
  /** Such as SPCE_RB_0. */
  readonly name: string;
  /** Indices of atoms in the molecule. */
  readonly members: readonly number[];
  /** Each member's place in the body frame, from the centre of mass. */
  readonly sites: readonly Vec3[];
  /** Turns each member's own frame into the body frame. */
  readonly orientations: readonly Quaternion[];
  readonly mass: number;
  /** The inertia tensor in the body frame, by rows, in amu Å². */
  readonly inertia: readonly number[];
}

export interface MoleculeTemplate {
  readonly name: string;
  readonly atoms: readonly TemplateAtom[];
  readonly rigidBodies: readonly RigidBodyTemplate[];
  readonly bonds: readonly (readonly [number, number])[];
}

/**
 * A frame's columns run over integrable objects. With `components` those are, molecule after molecule, the atoms
 * outside rigid bodies and then the rigid bodies. Without any, each object is an atom that its frame describes: `type`
 * indexes `atomTypes` (absent: 0), and `molecule` numbers its molecule from 0 (absent: each is its own).
 */
export interface Topology {
  readonly atomTypes: readonly AtomType[];
  readonly molecules: readonly MoleculeTemplate[];
  /** `molecule` is an index in `molecules`. */
  readonly components: readonly { readonly molecule: number; readonly count: number }[];
  /** Present where the source names its atoms one by one, as PDB and PSF files do. */
  readonly hierarchy?: Hierarchy;
}

/** The topology of objects that frames describe by their `type` column. */
export function looseTopology(atomTypes: readonly AtomType[]): Topology {
  return { atomTypes, molecules: [], components: [] };
}

/** In e. A molecule's definition may give an atom a charge in place of its type's. */
export function chargeOf({ atomTypes }: Topology, template: MoleculeTemplate, atom: number): number {
  const { type, charge } = template.atoms[atom];
  return charge ?? atomTypes[type].charge ?? 0;
}

/** The atoms that move on their own, in the order of their columns. */
export function freeAtoms(template: MoleculeTemplate): number[] {
  const members = new Set(template.rigidBodies.flatMap((body) => body.members));
  return [...template.atoms.keys()].filter((atom) => !members.has(atom));
}

export function integrableObjectCount({ molecules, components }: Topology): number {
  const perMolecule = molecules.map((template) => freeAtoms(template).length + template.rigidBodies.length);
  return components.reduce((total, { molecule, count }) => total + count * perMolecule[molecule], 0);
}

/** Equal for two topologies of one system, whether or not they say what its atoms and residues are called. */
export function systemKey(topology: Topology): string {
  return JSON.stringify({ ...topology, hierarchy: undefined });
}
