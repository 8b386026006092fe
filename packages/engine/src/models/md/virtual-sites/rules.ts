// Where a massless site lies, as a function of the vectors from its first parent to the others. Lengths are in Å.
import { add, cross, dot, norm, scale, subtract, type Vec3, ZERO } from "@simpipe/core";

/** The site's offset from its first parent, for the vectors v₁, v₂… to the others. */
export type SiteRule =
  /** Σ wₖ vₖ */
  | { readonly form: "linear"; readonly weights: readonly number[] }
  /** In that direction, at a fixed distance. */
  | { readonly form: "fixedDistance"; readonly weights: readonly number[]; readonly distance: number }
  /** `along` v₁, and `across` it towards v₂. */
  | { readonly form: "fixedAngle"; readonly along: number; readonly across: number }
  /** a v₁ + b v₂ + c v₁ × v₂ */
  | { readonly form: "outOfPlane"; readonly a: number; readonly b: number; readonly c: number }
  /** At a fixed distance along (a v₂ − v₁) × (b v₃ − v₁). */
  | { readonly form: "normal"; readonly a: number; readonly b: number; readonly distance: number };

/** Atoms are numbered within the molecule. */
export interface VirtualSite {
  readonly atom: number;
  readonly parents: readonly number[];
  readonly rule: SiteRule;
}

export interface Placement {
  readonly offset: Vec3;
  /** The force on the head of each vector, for a force f on the site: f · ∂offset/∂vₖ. */
  forcesOf(f: Vec3): readonly Vec3[];
}

/** The offset d u/|u|, and f · ∂offset/∂u. */
function atDistance(u: Vec3, distance: number): { offset: Vec3; forceOn(f: Vec3): Vec3 } {
  const factor = distance / norm(u);
  return {
    offset: scale(u, factor),
    forceOn: (f) => scale(subtract(f, scale(u, dot(u, f) / dot(u, u))), factor),
  };
}

function weighted(vectors: readonly Vec3[], weights: readonly number[]): Vec3 {
  return vectors.reduce((total, vector, k) => add(total, scale(vector, weights[k])), ZERO);
}

/** The part of v across u is p = v − s u, with s = u·v/u². */
function atFixedAngle([u, v]: readonly Vec3[], along: number, across: number): Placement {
  const share = dot(u, v) / dot(u, u);
  const first = atDistance(u, along);
  const second = atDistance(subtract(v, scale(u, share)), across);
  return {
    offset: add(first.offset, second.offset),
    forcesOf(f) {
      const g = second.forceOn(f);
      const byShare = dot(g, u) / dot(u, u);
      const throughShare = scale(subtract(v, scale(u, 2 * share)), byShare);
      return [subtract(first.forceOn(f), add(scale(g, share), throughShare)), subtract(g, scale(u, byShare))];
    },
  };
}

export function placementOf(rule: SiteRule, vectors: readonly Vec3[]): Placement {
  const [u, v, w] = vectors;
  switch (rule.form) {
    case "linear":
      return { offset: weighted(vectors, rule.weights), forcesOf: (f) => rule.weights.map((each) => scale(f, each)) };
    case "fixedDistance": {
      const { offset, forceOn } = atDistance(weighted(vectors, rule.weights), rule.distance);
      return { offset, forcesOf: (f) => rule.weights.map((each) => scale(forceOn(f), each)) };
    }
    case "fixedAngle":
      return atFixedAngle(vectors, rule.along, rule.across);
    case "outOfPlane": {
      const { a, b, c } = rule;
      return {
        offset: weighted([u, v, cross(u, v)], [a, b, c]),
        forcesOf: (f) => [weighted([f, cross(v, f)], [a, c]), weighted([f, cross(f, u)], [b, c])],
      };
    }
    case "normal": {
      const p = subtract(scale(v, rule.a), u);
      const q = subtract(scale(w, rule.b), u);
      const { offset, forceOn } = atDistance(cross(p, q), rule.distance);
      return {
        offset,
        forcesOf(f) {
          const g = forceOn(f);
          const [onP, onQ] = [cross(q, g), cross(g, p)];
          return [scale(add(onP, onQ), -1), scale(onP, rule.a), scale(onQ, rule.b)];
        },
      };
    }
  }
}
