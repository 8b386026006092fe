// What a .frc file says, as plain JSON. Its unit scalings are applied: lengths are in Å and energies in kcal/mol.

import type { Place, SiteParameters } from "@simpipe/core";
import type { BondedForm } from "../metadata/types.ts";

/** Factors for the pairs that are one, two and three bonds apart. Null: the file gives none. */
export type PairScales = readonly [number | null, number | null, number | null];

export interface ForceFieldOptions {
  readonly distanceMixingRule: "arithmetic" | "geometric" | "cubic";
  readonly energyMixingRule: "arithmetic" | "geometric" | "hhg";
  readonly vdwScales: PairScales;
  readonly electrostaticScales: PairScales;
  readonly eamMixingMethod: "johnson" | "daw" | "dream1" | "dream2";
  readonly gayBerneMu: number;
  readonly gayBerneNu: number;
  readonly torsionAngleConvention: "180_is_trans" | "0_is_trans";
  /** It applies to the charges that a molecule's definition gives, too. */
  readonly chargeUnitScaling: number;
}

export interface AtomProperties extends SiteParameters {
  /** Physics that simpipe lacks, such as "a polarizability". A run that uses the type must refuse it. */
  readonly unsupported?: { readonly feature: string; readonly place: Place };
}

/** With all that it inherits from its base types. */
export interface ForceFieldAtomType extends AtomProperties {
  readonly name: string;
  /** Nearest first. */
  readonly baseTypes: readonly string[];
  readonly place: Place;
}

/** A line that gives a potential for some atom types, of which X stands for any. */
export interface TypedEntry {
  readonly types: readonly string[];
  readonly place: Place;
}

/** Its parameters are as the file gives them (angles in degrees), with the force-constant scalings applied. */
export interface BondedEntry extends TypedEntry, BondedForm {}

/** force-field/pairs.ts names each form's parameters. */
export interface PairEntry extends TypedEntry {
  readonly form: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** The formula of a form that a program has registered. */
  readonly energy?: string;
}

export interface ForceField {
  readonly file: string;
  readonly options: ForceFieldOptions;
  readonly atomTypes: readonly ForceFieldAtomType[];
  readonly bonds: readonly BondedEntry[];
  readonly bends: readonly BondedEntry[];
  readonly torsions: readonly BondedEntry[];
  /** The first type is the centre's. */
  readonly inversions: readonly BondedEntry[];
  /** The NonBondedInteractions section. */
  readonly pairs: readonly PairEntry[];
}
