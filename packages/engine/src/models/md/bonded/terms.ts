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
  | { readonly shape: "cosine"; readonly p: Polynomial; readonly q: Polynomial }
  /** V = p(c) / sin²θ */
  | { readonly shape: "restricted"; readonly p: Polynomial }
  /** V = c12/r¹² − c6/r⁶ + coulomb/r, at any distance */
  | { readonly shape: "pair"; readonly c6: number; readonly c12: number; readonly coulomb: number }
  | SignedPotential;

/** Of a dihedral angle φ in (−π, π], whose sign is that of a · (b × c) for its three vectors. */
export type SignedPotential =
  /** V = p(cos φ) + q(cos φ) sin φ */
  | { readonly shape: "fourier"; readonly p: Polynomial; readonly q: Polynomial }
  /** V = ½ stiffness δ², where δ is how much further than `play` φ is from the origin, the short way round */
  | { readonly shape: "dihedral"; readonly origin: number; readonly stiffness: number; readonly play: number }
  /** Of the first three and the last three of four vectors, on a square grid from −π. A row has one first angle. */
  | { readonly shape: "map"; readonly values: readonly (readonly number[])[] };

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
  readonly kind: BondedKind | "cmap" | "dihedralRestraint" | "pair";
  readonly vectors: readonly (readonly [head: number, tail: number])[];
  readonly potential: BondedPotential;
}
