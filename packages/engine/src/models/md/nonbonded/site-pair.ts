// Two interacting sites as symbols. A potential is a function from these to its energy; forces, torques and the virial
// follow by differentiation.
import { type Expression, type Operand, plus, times } from "@simpipe/compute";
import type { Vec3 } from "@simpipe/core";

export type Vector = readonly Expression[];

export interface Site {
  /** For each case of the pair, this site's index in `Topology.atomTypes`. A parameter is a list with a value a case. */
  readonly types: readonly number[];
  /** It stands for a test charge, and so lacks its type's dipole and quadrupole. */
  readonly isProbe?: boolean;
  /** Present where the kernel applies the mixing rule, to these. `types` then has one type, which stands for all. */
  readonly own?: () => Readonly<Record<string, Operand>>;
  /** In elementary charges. */
  charge(): Operand;
  /** The part of that charge which fluctuates. */
  fluctuation(): Operand;
  /** Body axis 0, 1 or 2 in the lab frame. A directional site has one type. */
  axis(index: number): Vector;
  /** F′(ρ) of a metal atom, held fixed. */
  embeddingSlope(): Expression;
}

export interface Separation {
  /** From the first site to the second, at the nearest image, in Å. */
  readonly d: Vector;
  /** |d|². Derivatives treat it as a variable of its own, so a central force never mentions d. */
  readonly r2: Expression;
  readonly r: Expression;
}

export interface SitePair extends Separation {
  readonly a: Site;
  readonly b: Site;
  /** Between the two cutoff groups' centres, or else the sites' own. */
  readonly groups: Separation;
}

/** The names that the energies have in a frame's stats. */
export const PAIR_ENERGIES = [
  "vanderWaalsPotential",
  "electrostaticPotential",
  "hydrogenBondingPotential",
  "metallicPotential",
] as const;
export type PairEnergyName = (typeof PAIR_ENERGIES)[number];

export interface PairEnergy {
  readonly energies: Readonly<Partial<Record<PairEnergyName, Expression>>>;
  /** F′ₐ ρ_b(r) + F′_b ρₐ(r): it gives the force of embedding, and by F′ the densities, but is no energy itself. */
  readonly embedding: Expression;
}

export function dotProduct(u: Vector, v: Vector): Expression {
  return plus(...u.map((component, k) => times(component, v[k])));
}

/** A vector fixed in a site's body frame, in the lab frame. Only the axes that it needs are read. */
export function inLabFrame(site: Site, body: Vec3): Vector {
  const parts = body.flatMap((length, axis) => (length ? [site.axis(axis).map((each) => times(length, each))] : []));
  return [0, 1, 2].map((k) => plus(...parts.map((part) => part[k])));
}
