// What a .frc file says, as plain JSON. Its unit scalings are applied: lengths are in Å and energies in kcal/mol.
import type { Place, Vec3 } from "@simpipe/core";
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

export type Named<Name extends string> = { readonly [Key in Name]: number };

/** Tables on even grids from 0: F(ρ) in kcal/mol, and the effective charge Z(r) and density ρ(r) as in the file. */
export interface FuncflEam extends Named<"drho" | "dr" | "cutoff" | "latticeConstant"> {
  readonly form: "funcfl";
  readonly lattice: string;
  readonly F: readonly number[];
  readonly Z: readonly number[];
  readonly rho: readonly number[];
}

/** An analytic EAM. force-field/eam.ts names each form's parameters. */
export interface ZhouEam {
  readonly form: "Zhou2001" | "Zhou2004" | "Zhou2005" | "Zhou2005Oxygen" | "ZhouRose" | "OxyFuncfl";
  /** In upper case, such as FCC. Empty for a form that names none. */
  readonly lattice: string;
  readonly latticeConstant: number;
  readonly parameters: Readonly<Record<string, number>>;
  /** OxyFuncfl tabulates its embedding energy. */
  readonly embedding?: { readonly drho: number; readonly F: readonly number[] };
}

export type Sticky = Named<"w0" | "v0" | "v0p" | "rl" | "ru" | "rlp" | "rup">;

export interface AtomProperties {
  readonly mass: number;
  /** Principal moments in amu Å². Present for a directional atom. */
  readonly inertia?: Vec3;
  readonly lennardJones?: Named<"epsilon" | "sigma">;
  readonly charge?: number;
  /** In the body frame, in Debye. */
  readonly dipole?: Vec3;
  /** In the body frame, by rows, in Debye Å (10⁻²⁶ esu cm²). Its trace is as the file gives it. */
  readonly quadrupole?: readonly number[];
  readonly sticky?: Sticky;
  readonly stickyPower?: Sticky;
  /** Width d, length l, the well depths of the cross, side-by-side and end-to-end arrangements, and softness dw. */
  readonly gayBerne?: Named<"d" | "l" | "epsX" | "epsS" | "epsE" | "dw">;
  readonly eam?: FuncflEam | ZhouEam;
  readonly suttonChen?: Named<"epsilon" | "c" | "m" | "n" | "alpha">;
  /** Physics that simpipe lacks, such as "fluctuating charge". A run that uses the type must refuse it. */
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
