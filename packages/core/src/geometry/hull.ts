// A closed surface of triangles through some of a set of points, and the exact test that both kinds of hull rest on.
import { orient3d } from "robust-predicates";

export interface Hull {
  /** Three indices of points for each triangle, anticlockwise from outside. */
  readonly facets: Int32Array;
  readonly volume: number;
  readonly area: number;
}

/** Positive if the point d lies on that side of the triangle a, b, c from which it runs anticlockwise. The sign is exact. */
export function sideOfTriangle(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const [i, j, k, l] = [3 * a, 3 * b, 3 * c, 3 * d];
  const p = points;
  return -orient3d(
    p[i],
    p[i + 1],
    p[i + 2],
    p[j],
    p[j + 1],
    p[j + 2],
    p[k],
    p[k + 1],
    p[k + 2],
    p[l],
    p[l + 1],
    p[l + 2],
  );
}

/** Sets `out` to the outward normal of the triangle a, b, c, times its area. */
export function findAreaVector(points: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  out[0] = (uy * vz - uz * vy) / 2;
  out[1] = (uz * vx - ux * vz) / 2;
  out[2] = (ux * vy - uy * vx) / 2;
}

/** The volume is ⅓ ∮ r · dA, by Gauss's theorem. */
export function hullOfFacets(points: Float64Array, facets: Int32Array): Hull {
  const vector = new Float64Array(3);
  let volume = 0;
  let area = 0;
  for (let at = 0; at < facets.length; at += 3) {
    findAreaVector(points, facets[at], facets[at + 1], facets[at + 2], vector);
    for (let axis = 0; axis < 3; axis++) {
      volume += (vector[axis] * (points[3 * facets[at] + axis] - points[3 * facets[0] + axis])) / 3;
    }
    area += Math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2);
  }
  return { facets, volume, area };
}

/** The corners of the box around the points, and its longest side. */
export function boundsOf(points: Float64Array): { low: number[]; high: number[]; size: number } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], points[at + axis]);
      high[axis] = Math.max(high[axis], points[at + axis]);
    }
  }
  return { low, high, size: Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]) };
}
