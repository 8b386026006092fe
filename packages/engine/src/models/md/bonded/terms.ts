// Every bonded term is one of a few functions of a length or of an angle.

/** Coefficients, from that of the lowest power up. */
export type Polynomial = readonly number[];

/** Of a length r in Å, or of c = cos θ with θ in [0, π]. Energies are in kcal/mol. */
export type BondedPotential =
  /** V = p(r − origin) */
  | { readonly shape: "length"; readonly origin: number; readonly p: Polynomial }
  /** V = depth (1 − e^(−β (r − origin)))² */
  | { readonly shape: "morse"; readonly origin: number; readonly depth: number; readonly beta: number }
  /** V = p(origin / r) */
  | { readonly shape: "inverse"; readonly origin: number; readonly p: Polynomial }
  /** V = p(θ − origin) */
  | { readonly shape: "angle"; readonly origin: number; readonly p: Polynomial }
  /** V = p(c) + q(c) sin θ */
  | { readonly shape: "cosine"; readonly p: Polynomial; readonly q: Polynomial };

/** A term's energy counts towards the stat of its kind, such as bendPotential. */
export const BONDED_KINDS = ["bond", "bend", "torsion", "inversion"] as const;
export type BondedKind = (typeof BONDED_KINDS)[number];

/** In place of a tail: the vector is the body z axis of its head. */
export const AXIS = -1;

/**
 * A potential of the length of one vector, of the angle between two, or of the angle between a × b and b × c for three.
 * Each vector runs to a head from a tail, which are atoms of the molecule.
 */
export interface BondedTerm {
  readonly kind: BondedKind;
  readonly vectors: readonly (readonly [head: number, tail: number])[];
  readonly potential: BondedPotential;
}
