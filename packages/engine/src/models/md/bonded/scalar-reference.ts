// The physics of the bonded terms, plainly. The kernel is tested against it.
import { add, cross, dot, norm, scale, subtract, type Vec3, ZERO } from "@simpipe/core";
import type { BondedPotential, Polynomial } from "./terms.ts";

/** Keeps the force finite where an angle is 0 or π. */
const SMALLEST_SINE = 1e-6;
/** Below this product of areas, in Å⁴, three atoms lie in a line and a dihedral angle means nothing. */
const SMALLEST_AREAS = 1e-6;

type ValueAndSlope = readonly [value: number, slope: number];

function polynomialAt(p: Polynomial, x: number): ValueAndSlope {
  return p.reduceRight(([value, slope], k): ValueAndSlope => [value * x + k, slope * x + value], [0, 0]);
}

/** V and dV/dx, where x is a length or a cosine. */
function potentialAt(potential: BondedPotential, x: number): ValueAndSlope {
  if (potential.shape === "length") return polynomialAt(potential.p, x - potential.origin);
  if (potential.shape === "morse") {
    const decay = Math.exp(-potential.beta * (x - potential.origin));
    return [potential.depth * (1 - decay) ** 2, 2 * potential.depth * potential.beta * decay * (1 - decay)];
  }
  if (potential.shape === "inverse") {
    const [value, slope] = polynomialAt(potential.p, potential.origin / x);
    return [value, (-slope * potential.origin) / x ** 2];
  }
  const c = Math.max(-1, Math.min(1, x));
  const sine = Math.max(Math.sqrt(1 - c * c), SMALLEST_SINE);
  if (potential.shape === "angle") {
    const [value, slope] = polynomialAt(potential.p, Math.acos(c) - potential.origin);
    return [value, -slope / sine];
  }
  const [p, pSlope] = polynomialAt(potential.p, c);
  const [q, qSlope] = polynomialAt(potential.q, c);
  return [p + q * sine, pSlope + qSlope * sine - (q * c) / sine];
}

export interface TermValue {
  readonly energy: number;
  /** ∂V/∂v for each of the term's vectors. */
  readonly gradients: readonly Vec3[];
}

/** With c = a·b / (|a| |b|):  ∂c/∂a = b / (|a| |b|) − c a / |a|². */
function ofAngle(potential: BondedPotential, a: Vec3, b: Vec3): TermValue {
  const lengths = norm(a) * norm(b);
  const c = dot(a, b) / lengths;
  const [energy, slope] = potentialAt(potential, c);
  const gradient = (own: Vec3, other: Vec3): Vec3 =>
    scale(subtract(scale(other, 1 / lengths), scale(own, c / dot(own, own))), slope);
  return { energy, gradients: [gradient(a, b), gradient(b, a)] };
}

export function termAt(potential: BondedPotential, vectors: readonly Vec3[]): TermValue {
  const [u, v, w] = vectors;
  if (vectors.length === 1) {
    const [energy, slope] = potentialAt(potential, norm(u));
    return { energy, gradients: [scale(u, slope / norm(u))] };
  }
  if (vectors.length === 2) return ofAngle(potential, u, v);
  const a = cross(u, v);
  const b = cross(v, w);
  if (norm(a) * norm(b) < SMALLEST_AREAS) return { energy: 0, gradients: [ZERO, ZERO, ZERO] };
  const { energy, gradients } = ofAngle(potential, a, b);
  const [byA, byB] = gradients;
  return { energy, gradients: [cross(v, byA), add(cross(byA, u), cross(w, byB)), cross(byB, v)] };
}
