// A topology with every parameter looked up, and with only the molecules and types that it uses. A dump stores this.
// The units are still GROMACS's, and atoms are counted from 0 within their molecule.
import { InputError, type Place } from "@simpipe/core";
import type { FormName } from "./forms.ts";

export interface ResolvedAtom {
  /** Index in `ResolvedSystem.types`. */
  readonly type: number;
  readonly name: string;
  /** Its number, with any insertion code. */
  readonly residue: string;
  readonly residueName: string;
  readonly charge: number;
  readonly mass: number;
}

/** For each form, its interactions: the atoms of each, and then its parameters. */
export type Interactions = { [Name in FormName]?: readonly (readonly number[])[] };

export interface ResolvedMolecule {
  readonly name: string;
  readonly place: Place;
  readonly nrexcl: number;
  readonly atoms: readonly ResolvedAtom[];
  readonly interactions: Interactions;
}

/** C6 and C12 under the first combination rule, and otherwise σ and ε. */
export type OwnParameters = readonly [number, number];

export type ListedPair = readonly [a: number, b: number, c6: number, c12: number];

export interface ResolvedSystem {
  readonly types: readonly { readonly name: string; readonly atomicNumber?: number; readonly own: OwnParameters }[];
  /** From 1 to 3. */
  readonly combinationRule: number;
  /** The pairs of types, a ≤ b, that [ nonbond_params ] takes from that rule. */
  readonly listedPairs: readonly ListedPair[];
  /** The grids that CMAP terms name by index, each row after row. */
  readonly maps: readonly (readonly number[])[];
  readonly molecules: readonly ResolvedMolecule[];
  readonly components: readonly { readonly molecule: number; readonly count: number }[];
}

export function atomCount({ molecules, components }: ResolvedSystem): number {
  return components.reduce((total, { molecule, count }) => total + count * molecules[molecule].atoms.length, 0);
}

export function unsupported(place: Place, given: string, feature: string): InputError {
  return new InputError(
    place,
    `${given} asks for ${feature}, which simpipe does not have`,
    "Take it out, or use GROMACS.",
  );
}
