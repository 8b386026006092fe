// What the <MetaData> of an .omd file says. It is plain JSON, so that it can ride in a dump's header.
import { type Place, sameName, type Vec3 } from "@simpipe/core";

/** `key = text;`. A string has lost its quotes, a sum is worked out, and a vector reads "(1, 2, 3)". */
export interface Keyword {
  readonly key: string;
  readonly text: string;
  readonly place: Place;
  readonly quoted?: boolean;
}

/** A block of keywords, such as zconstraint, restraint, minimizer or RNEMD. */
export interface KeywordBlock {
  readonly name: string;
  readonly keywords: readonly Keyword[];
  readonly place: Place;
}

export interface AtomDefinition {
  readonly type: string;
  readonly position?: Vec3;
  /** Euler angles in degrees. */
  readonly orientation?: Vec3;
  /** Replaces the type's charge. */
  readonly charge?: number;
  readonly place: Place;
}

/** A bonded potential as the file gives it: its name, such as Harmonic, and its numbers in order. */
export interface BondedForm {
  readonly form: string;
  readonly parameters: readonly number[];
}

export interface AtomGroup {
  readonly members: readonly number[];
  readonly place: Place;
}

/** An inversion's members are its centre, and then its satellites if the file names them. */
export interface BondedDefinition extends AtomGroup {
  /** The member whose body z axis stands in for a last atom. */
  readonly ghostVectorSource?: number;
  /** Replaces the force field's potential. */
  readonly override?: BondedForm;
}

export interface ConstraintDefinition extends AtomGroup {
  /** In Å. */
  readonly distance: number;
  readonly printForce: boolean;
}

export interface MoleculeDefinition {
  readonly name: string;
  readonly atoms: readonly AtomDefinition[];
  readonly bonds: readonly BondedDefinition[];
  readonly bends: readonly BondedDefinition[];
  readonly torsions: readonly BondedDefinition[];
  readonly inversions: readonly BondedDefinition[];
  readonly rigidBodies: readonly AtomGroup[];
  readonly cutoffGroups: readonly AtomGroup[];
  readonly constraints: readonly ConstraintDefinition[];
  /** Its fluctuating charges keep their sum. */
  readonly constrainTotalCharge?: boolean;
  readonly place: Place;
}

export interface Component {
  /** Index in `MetaData.molecules`. */
  readonly molecule: number;
  readonly count: number;
  readonly region?: number;
  readonly place: Place;
}

export interface MetaData {
  /** The file that it was read from. */
  readonly file: string;
  /** From <OpenMD version=2>, on which the default cutoff method depends. It is 0 for OOPSE's files. */
  readonly version: number;
  /** In the file's order; of two with one key, the later counts. */
  readonly keywords: readonly Keyword[];
  readonly blocks: readonly KeywordBlock[];
  /** Only those that a component uses. */
  readonly molecules: readonly MoleculeDefinition[];
  readonly components: readonly Component[];
}

/** The last keyword of this name, in any letter case. */
export function findKeyword(keywords: readonly Keyword[], key: string): Keyword | undefined {
  return keywords.findLast((keyword) => sameName(keyword.key, key));
}
