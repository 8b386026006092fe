// The physics of the bonded terms, plainly. The kernel is tested against it.
import { add, cross, dot, norm, scale, subtract, type Vec3, ZERO } from "@simpipe/core";
import type { Curve, Polynomial } from "./curves.ts";

/** Keeps the force finite where an angle is 0 or π. */
const SMALLEST_SINE = 1e-6;
/** Below this product of areas, in Å⁴, three atoms lie in a line and a dihedral angle means nothing. */
const SMALLEST_AREAS = 1e-6;

type ValueAndSlope = readonly [value: number, slope: number];

function polynomialAt(p: Polynomial, x: number): ValueAndSlope {
  return p.reduceRight(([value, slope], k): ValueAndSlope => [value * x + k, slope * x + value], [0, 0]);
}

/** V and dV/dx, where x is a length or a cosine. */
function curveAt(curve: Curve, x: number): ValueAndSlope {
  if (curve.shape === "length") return polynomialAt(curve.p, x - curve.origin);
  if (curve.shape === "morse") {
    const decay = Math.exp(-curve.beta * (x - curve.origin));
    return [curve.depth * (1 - decay) ** 2, 2 * curve.depth * curve.beta * decay * (1 - decay)];
  }
  if (curve.shape === "inverse") {
    const [value, slope] = polynomialAt(curve.p, curve.origin / x);
    return [value, (-slope * curve.origin) / x ** 2];
  }
  const c = Math.max(-1, Math.min(1, x));
  const sine = Math.max(Math.sqrt(1 - c * c), SMALLEST_SINE);
  if (curve.shape === "angle") {
    const [value, slope] = polynomialAt(curve.p, Math.acos(c) - curve.origin);
    return [value, -slope / sine];
  }
  const [[p, pSlope], [q, qSlope]] = [polynomialAt(curve.p, c), polynomialAt(curve.q, c)];
  return [p + q * sine, pSlope + qSlope * sine - (q * c) / sine];
}

export interface TermValue {
  readonly energy: number;
  /** ∂V/∂v for each of the term's vectors. */
  readonly gradients: readonly Vec3[];
}

/** With c = a·b / (|a| |b|):  ∂c/∂a = b / (|a| |b|) − c a / |a|². */
function ofAngle(curve: Curve, a: Vec3, b: Vec3): TermValue {
  const lengths = norm(a) * norm(b);
  const c = dot(a, b) / lengths;
  const [energy, slope] = curveAt(curve, c);
  const gradient = (own: Vec3, other: Vec3): Vec3 =>
    scale(subtract(scale(other, 1 / lengths), scale(own, c / dot(own, own))), slope);
  return { energy, gradients: [gradient(a, b), gradient(b, a)] };
}

export function termAt(curve: Curve, vectors: readonly Vec3[]): TermValue {
  const [u, v, w] = vectors;
  if (vectors.length === 1) {
    const [energy, slope] = curveAt(curve, norm(u));
    return { energy, gradients: [scale(u, slope / norm(u))] };
  }
  if (vectors.length === 2) return ofAngle(curve, u, v);
  const [a, b] = [cross(u, v), cross(v, w)];
  if (norm(a) * norm(b) < SMALLEST_AREAS) return { energy: 0, gradients: [ZERO, ZERO, ZERO] };
  const { energy, gradients } = ofAngle(curve, a, b);
  const [byA, byB] = gradients;
  return { energy, gradients: [cross(v, byA), add(cross(byA, u), cross(w, byB)), cross(byB, v)] };
}
