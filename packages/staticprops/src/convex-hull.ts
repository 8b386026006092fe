// The convex hull of points, grown a point at a time from the outermost inwards.
import { add, cross, dot, norm, normalize, scale, subtract, sum, type Vec3, vectorAt } from "@simpipe/core";

interface Face {
  /** Anticlockwise from outside. */
  readonly corners: readonly [number, number, number];
  readonly normal: Vec3;
  /** Of its plane from the origin, which lies inside. */
  readonly height: number;
  readonly area: number;
}

function farthest(points: readonly Vec3[], distance: (point: Vec3) => number): number {
  const distances = points.map(distance);
  return distances.indexOf(distances.reduce((a, b) => Math.max(a, b)));
}

/** Four points that span a wide tetrahedron, or undefined if all lie within `slack` of a plane. */
function firstCorners(points: readonly Vec3[], slack: number): number[] | undefined {
  const a = farthest(points, (point) => norm(subtract(point, points[0])));
  const from = (point: Vec3): Vec3 => subtract(point, points[a]);
  const b = farthest(points, (point) => norm(from(point)));
  const c = farthest(points, (point) => norm(cross(from(point), from(points[b]))));
  const normal = normalize(cross(from(points[b]), from(points[c])));
  const d = farthest(points, (point) => Math.abs(dot(from(point), normal)));
  const side = dot(from(points[d]), normal);
  if (Math.abs(side) <= slack) return undefined;
  return side < 0 ? [a, b, c, d] : [a, c, b, d];
}

/** Undefined for points that span no volume. */
export function convexHull(positions: Float64Array): { volume: number; area: number } | undefined {
  if (positions.length < 12) return undefined;
  const given = Array.from({ length: positions.length / 3 }, (_, n) => vectorAt(positions, n));
  // Points of a lattice lie in the faces' planes but for rounding.
  const slack = 1e-10 * given.reduce((most, point) => Math.max(most, norm(subtract(point, given[0]))), 0);
  const corners = firstCorners(given, slack);
  if (!corners) return undefined;
  const inside = scale(corners.map((corner) => given[corner]).reduce(add), 1 / 4);
  const points = given.map((point) => subtract(point, inside));
  const faceOf = (a: number, b: number, c: number): Face => {
    const twiceArea = cross(subtract(points[b], points[a]), subtract(points[c], points[a]));
    const normal = normalize(twiceArea);
    return { corners: [a, b, c], normal, height: dot(normal, points[a]), area: norm(twiceArea) / 2 };
  };
  const [a, b, c, d] = corners;
  let faces = [faceOf(a, b, c), faceOf(a, d, b), faceOf(b, d, c), faceOf(c, d, a)];
  let innerRadius = 0;
  const radii = points.map(norm);
  for (const n of [...points.keys()].sort((i, j) => radii[j] - radii[i])) {
    if (radii[n] < innerRadius) break;
    const seen = new Set(faces.filter(({ normal, height }) => dot(normal, points[n]) > height + slack));
    if (seen.size === 0) continue;
    const edges = [...seen].flatMap(({ corners: [i, j, k] }) => [
      [i, j],
      [j, k],
      [k, i],
    ]);
    const keys = new Set(edges.map(([i, j]) => i * points.length + j));
    const horizon = edges.filter(([i, j]) => !keys.has(j * points.length + i));
    faces = [...faces.filter((face) => !seen.has(face)), ...horizon.map(([i, j]) => faceOf(i, j, n))];
    innerRadius = faces.reduce((least, { height }) => Math.min(least, height), Infinity);
  }
  return {
    volume: sum(faces.map(({ area, height }) => (area * height) / 3)),
    area: sum(faces.map(({ area }) => area)),
  };
}
