// The physics of one type of atom, in Å, amu and kcal/mol, whatever file it came from.
import type { Vec3 } from "./vector.ts";

export type Named<Name extends string> = { readonly [Key in Name]: number };

/** Tables on even grids from 0: F(ρ) in kcal/mol, and the effective charge Z(r) and density ρ(r) as in the file. */
export interface FuncflEam extends Named<"drho" | "dr" | "cutoff" | "latticeConstant"> {
  readonly form: "funcfl";
  readonly lattice: string;
  readonly F: readonly number[];
  readonly Z: readonly number[];
  readonly rho: readonly number[];
}

/** One element of a setfl or Finnis-Sinclair file. Its tables are on even grids from 0. */
export interface SetflEam extends Named<"drho" | "dr" | "cutoff" | "latticeConstant"> {
  readonly form: "setfl";
  /** The file's name, and the element's index in it. */
  readonly table: string;
  readonly element: number;
  readonly lattice: string;
  /** F(ρ), in kcal/mol. */
  readonly F: readonly number[];
  /** The density that it gives to each element of the file, or one for all. */
  readonly rho: readonly (readonly number[])[];
  /** r φ(r) with each element of the file, in kcal Å/mol. */
  readonly rPhi: readonly (readonly number[])[];
}

/** An analytic EAM, with the parameters that its form names. */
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

/** A charge q that is a coordinate of its own. It adds to the atom's fixed charge. */
export interface FluctuatingCharge {
  /** In kcal fs²/(mol e²). */
  readonly mass: number;
  /** The energy of q on an atom alone is Σ cₙ qⁿ. These are c₀, c₁…, in kcal/(mol eⁿ). */
  readonly selfEnergy: readonly number[];
  /** The s orbital that holds it: the principal quantum number, and the exponent in 1/Å. */
  readonly slater?: Named<"n" | "zeta">;
  /** Of a metal whose density follows q: how many valence electrons it has, and how many more it can take. */
  readonly electrons?: Named<"valence" | "mobile">;
}

/** What an atom brings to the forces between molecules. */
export interface SiteParameters {
  readonly mass: number;
  /** Principal moments in amu Å². Present for a directional atom. */
  readonly inertia?: Vec3;
  readonly lennardJones?: Named<"epsilon" | "sigma">;
  readonly charge?: number;
  readonly fluctuatingCharge?: FluctuatingCharge;
  /** In the body frame, in Debye. */
  readonly dipole?: Vec3;
  /** In the body frame, by rows, in Debye Å (10⁻²⁶ esu cm²). Its trace is as the file gives it. */
  readonly quadrupole?: readonly number[];
  readonly sticky?: Sticky;
  readonly stickyPower?: Sticky;
  /** Width d, length l, the well depths of the cross, side-by-side and end-to-end arrangements, and softness dw. */
  readonly gayBerne?: Named<"d" | "l" | "epsX" | "epsS" | "epsE" | "dw">;
  readonly eam?: FuncflEam | SetflEam | ZhouEam;
  readonly suttonChen?: Named<"epsilon" | "c" | "m" | "n" | "alpha">;
}
