// The physics of the bonded terms, plainly. The kernel is tested against it.
import { add, cross, dot, norm, scale, subtract, type Vec3, ZERO } from "@simpipe/core";
import { mapAt } from "./maps.ts";
import type { BondedPotential, Polynomial, SignedPotential } from "./terms.ts";

/** Keeps the force finite where an angle is 0 or π. */
const SMALLEST_SINE = 1e-6;
/** Below this product of areas, in Å⁴, three atoms lie in a line and a dihedral angle means nothing. */
const SMALLEST_AREAS = 1e-6;

type UnsignedPotential = Exclude<BondedPotential, SignedPotential>;
type ValueAndSlope = readonly [value: number, slope: number];

function polynomialAt(p: Polynomial, x: number): ValueAndSlope {
  return p.reduceRight(([value, slope], k): ValueAndSlope => [value * x + k, slope * x + value], [0, 0]);
}

/** V and dV/dx, where x is a length or a cosine. */
function potentialAt(potential: UnsignedPotential, x: number): ValueAndSlope {
  if (potential.shape === "length") return polynomialAt(potential.p, x - potential.origin);
  if (potential.shape === "morse") {
    const decay = Math.exp(-potential.beta * (x - potential.origin));
    return [potential.depth * (1 - decay) ** 2, 2 * potential.depth * potential.beta * decay * (1 - decay)];
  }
  if (potential.shape === "inverse") {
    const [value, slope] = polynomialAt(potential.p, potential.origin / x);
    return [value, (-slope * potential.origin) / x ** 2];
  }
  if (potential.shape === "pair") {
    const { c6, c12, coulomb } = potential;
    return [c12 / x ** 12 - c6 / x ** 6 + coulomb / x, (-12 * c12) / x ** 13 + (6 * c6) / x ** 7 - coulomb / x ** 2];
  }
  const c = Math.max(-1, Math.min(1, x));
  const sine = Math.max(Math.sqrt(1 - c * c), SMALLEST_SINE);
  if (potential.shape === "angle") {
    const [value, slope] = polynomialAt(potential.p, Math.acos(c) - potential.origin);
    return [value, -slope / sine];
  }
  const [p, pSlope] = polynomialAt(potential.p, c);
  if (potential.shape === "restricted") return [p / sine ** 2, pSlope / sine ** 2 + (2 * c * p) / sine ** 4];
  const [q, qSlope] = polynomialAt(potential.q, c);
  return [p + q * sine, pSlope + qSlope * sine - (q * c) / sine];
}

export interface TermValue {
  readonly energy: number;
  /** ∂V/∂v for each of the term's vectors. */
  readonly gradients: readonly Vec3[];
}

/** With c = a·b / (|a| |b|):  ∂c/∂a = b / (|a| |b|) − c a / |a|². */
function ofAngle(potential: UnsignedPotential, a: Vec3, b: Vec3): TermValue {
  const lengths = norm(a) * norm(b);
  const c = dot(a, b) / lengths;
  const [energy, slope] = potentialAt(potential, c);
  const gradient = (own: Vec3, other: Vec3): Vec3 =>
    scale(subtract(scale(other, 1 / lengths), scale(own, c / dot(own, own))), slope);
  return { energy, gradients: [gradient(a, b), gradient(b, a)] };
}

/** With a = u × v and b = v × w: ∂φ/∂u = |v| a/|a|², ∂φ/∂w = |v| b/|b|², and ∂φ/∂v follows, since φ does not change under a turn. */
function dihedralOf([u, v, w]: readonly Vec3[]): { angle: number; gradients: Vec3[] } {
  const a = cross(u, v);
  const b = cross(v, w);
  if (norm(a) * norm(b) < SMALLEST_AREAS) return { angle: 0, gradients: [ZERO, ZERO, ZERO] };
  const byU = scale(a, norm(v) / dot(a, a));
  const byW = scale(b, norm(v) / dot(b, b));
  const byV = scale(add(scale(byU, dot(u, v)), scale(byW, dot(w, v))), -1 / dot(v, v));
  return { angle: Math.atan2(norm(v) * dot(u, b), dot(a, b)), gradients: [byU, byV, byW] };
}

function signedAt(potential: Exclude<SignedPotential, { shape: "map" }>, angle: number): ValueAndSlope {
  if (potential.shape === "fourier") {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const [p, pSlope] = polynomialAt(potential.p, c);
    const [q, qSlope] = polynomialAt(potential.q, c);
    return [p + q * s, q * c - s * (pSlope + qSlope * s)];
  }
  const turns = (angle - potential.origin) / (2 * Math.PI);
  const offset = 2 * Math.PI * (turns - Math.round(turns));
  const excess = Math.sign(offset) * Math.max(0, Math.abs(offset) - potential.play);
  return [(potential.stiffness * excess ** 2) / 2, potential.stiffness * excess];
}

function ofDihedrals(potential: SignedPotential, vectors: readonly Vec3[]): TermValue {
  const first = dihedralOf(vectors);
  if (potential.shape !== "map") {
    const [energy, slope] = signedAt(potential, first.angle);
    return { energy, gradients: first.gradients.map((gradient) => scale(gradient, slope)) };
  }
  const second = dihedralOf(vectors.slice(1));
  const [energy, byFirst, bySecond] = mapAt(potential.values, first.angle, second.angle);
  const gradientOf = (k: number): Vec3 =>
    add(scale(first.gradients[k] ?? ZERO, byFirst), scale(second.gradients[k - 1] ?? ZERO, bySecond));
  return { energy, gradients: [0, 1, 2, 3].map(gradientOf) };
}

export function termAt(potential: BondedPotential, vectors: readonly Vec3[]): TermValue {
  if (potential.shape === "fourier" || potential.shape === "dihedral" || potential.shape === "map")
    return ofDihedrals(potential, vectors);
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
