// The convex hull, by Barber, Dobkin and Huhdanpaa's Quickhull. Each facet keeps the points above it, and the highest of
// those replaces all facets that it sees. Where rounding could decide what a point sees, an exact test does.
import { add, cross, dot, norm, normalize, scale, subtract, UNIT_VECTORS, type Vec3, vectorAt } from "../vector.ts";
import { boundsOf, findAreaVector, type Hull, hullOfFacets, sideOfTriangle } from "./hull.ts";

const NONE = -1;
/** As a share of the points' extent. Those of a lattice lie this near to a face's plane, for all their rounding. */
const IN_PLANE = 1e-10;
/** Times the cube of the extent, it bounds the rounding error of a height. */
const ROUNDING = 1e-14;

class Facet {
  readonly corners: readonly number[];
  /** Across the edge from each corner to the next. */
  readonly neighbours: Facet[] = [this, this, this];
  /** The area vector. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The head of the chain of points above it. */
  firstAbove = NONE;
  highest = NONE;
  greatestHeight = 0;
  isReplaced = false;

  constructor(corners: readonly number[], areaVector: Float64Array) {
    this.corners = corners;
    this.x = areaVector[0];
    this.y = areaVector[1];
    this.z = areaVector[2];
  }
}

class Quickhull {
  readonly facets: Facet[] = [];
  private readonly points: Float64Array;
  private readonly doubt: number;
  private readonly nextAbove: Int32Array;
  /** Of the facets that are being made, by their first corner. */
  private readonly startingAt: Int32Array;
  private readonly areaVector = new Float64Array(3);

  /** d lies below the triangle a, b, c. */
  constructor(points: Float64Array, size: number, [a, b, c, d]: readonly number[]) {
    this.points = points;
    this.doubt = ROUNDING * size ** 3;
    this.nextAbove = new Int32Array(points.length / 3);
    this.startingAt = new Int32Array(points.length / 3);
    const base = this.addFacet(a, b, c);
    for (const [edge, corner] of base.corners.entries()) this.addSide(base.corners[(edge + 1) % 3], corner, d, base);
    this.joinSides(1);
    for (let point = 0; point < points.length / 3; point++) {
      if (point !== a && point !== b && point !== c && point !== d) this.assign(point, 0);
    }
    for (let next = 0; next < this.facets.length; next++) {
      const facet = this.facets[next];
      if (!facet.isReplaced && facet.highest !== NONE) this.extend(facet);
    }
  }

  private addFacet(a: number, b: number, c: number): Facet {
    findAreaVector(this.points, a, b, c, this.areaVector);
    const facet = new Facet([a, b, c], this.areaVector);
    this.facets.push(facet);
    return facet;
  }

  /** A side of the cone from `apex`, on the edge that it shares with `kept`. */
  private addSide(from: number, to: number, apex: number, kept: Facet): void {
    this.startingAt[from] = this.facets.length;
    const side = this.addFacet(from, to, apex);
    side.neighbours[0] = kept;
    kept.neighbours[kept.corners.indexOf(to)] = side;
  }

  private joinSides(first: number): void {
    for (let index = first; index < this.facets.length; index++) {
      const side = this.facets[index];
      const following = this.facets[this.startingAt[side.corners[1]]];
      side.neighbours[1] = following;
      following.neighbours[2] = side;
    }
  }

  /** Times the facet's area. Its sign is exact. */
  private height({ corners, x, y, z }: Facet, point: number): number {
    const { points } = this;
    const at = 3 * point;
    const from = 3 * corners[0];
    const height =
      x * (points[at] - points[from]) +
      y * (points[at + 1] - points[from + 1]) +
      z * (points[at + 2] - points[from + 2]);
    if (Math.abs(height) > this.doubt) return height;
    return sideOfTriangle(points, corners[0], corners[1], corners[2], point) / 2;
  }

  /** To one of the facets from `first` on that it lies above. If there is none, it is inside for good. */
  private assign(point: number, first: number): void {
    for (let index = first; index < this.facets.length; index++) {
      const facet = this.facets[index];
      const height = this.height(facet, point);
      if (height <= 0) continue;
      this.nextAbove[point] = facet.firstAbove;
      facet.firstAbove = point;
      if (height > facet.greatestHeight) {
        facet.greatestHeight = height;
        facet.highest = point;
      }
      return;
    }
  }

  private extend(start: Facet): void {
    const apex = start.highest;
    const firstSide = this.facets.length;
    const seen = [start];
    start.isReplaced = true;
    for (const { corners, neighbours } of seen) {
      for (let edge = 0; edge < 3; edge++) {
        const neighbour = neighbours[edge];
        if (neighbour.isReplaced) continue;
        neighbour.isReplaced = this.height(neighbour, apex) > 0;
        if (neighbour.isReplaced) seen.push(neighbour);
        else this.addSide(corners[edge], corners[(edge + 1) % 3], apex, neighbour);
      }
    }
    this.joinSides(firstSide);
    for (const { firstAbove } of seen) {
      for (let point = firstAbove; point !== NONE; ) {
        const next = this.nextAbove[point];
        if (point !== apex) this.assign(point, firstSide);
        point = next;
      }
    }
  }
}

/** The points that lie lowest and highest along a direction. */
function extremesAlong(points: Float64Array, [x, y, z]: Vec3): [lowest: number, highest: number] {
  let lowest = 0;
  let highest = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let point = 0; 3 * point < points.length; point++) {
    const along = x * points[3 * point] + y * points[3 * point + 1] + z * points[3 * point + 2];
    if (along < least) {
      least = along;
      lowest = point;
    }
    if (along > most) {
      most = along;
      highest = point;
    }
  }
  return [lowest, highest];
}

/** Four points of a wide tetrahedron, the last below the first three. Undefined if all lie in a plane. */
function firstCorners(points: Float64Array, longestAxis: number, size: number): number[] | undefined {
  const [a, b] = extremesAlong(points, UNIT_VECTORS[longestAxis]);
  const fromA = (point: number): Vec3 => subtract(vectorAt(points, point), vectorAt(points, a));
  const furthestAlong = (direction: Vec3): { point: number; distance: number } => {
    const [low, high] = extremesAlong(points, direction);
    const [below, above] = [low, high].map((point) => Math.abs(dot(fromA(point), direction)));
    return below > above ? { point: low, distance: below } : { point: high, distance: above };
  };
  const across = normalize(cross(fromA(b), UNIT_VECTORS[(longestAxis + 1) % 3]));
  const c = furthestAlong(across);
  if (!(c.distance > IN_PLANE * size)) return undefined;
  const d = furthestAlong(normalize(cross(fromA(b), fromA(c.point))));
  if (!(d.distance > IN_PLANE * size)) return undefined;
  return sideOfTriangle(points, a, b, c.point, d.point) < 0 ? [a, b, c.point, d.point] : [b, a, c.point, d.point];
}

/** Of x, y and z for each point. Undefined for points that span no volume. */
export function convexHull(points: Float64Array): Hull | undefined {
  const { low, high, size } = boundsOf(points);
  if (!(size > 0 && Number.isFinite(size))) return undefined;
  const longestAxis = high.findIndex((top, axis) => top - low[axis] === size);
  const corners = firstCorners(points, longestAxis, size);
  if (!corners) return undefined;
  const kept = new Quickhull(points, size, corners).facets.filter(({ isReplaced }) => !isReplaced);
  const facets = new Int32Array(3 * kept.length);
  for (const [index, facet] of kept.entries()) facets.set(facet.corners, 3 * index);
  return hullOfFacets(points, facets);
}

/** 1 for each point that is a corner of its convex hull, or lies in a facet, as those of a perfect crystal's face do. */
export function markOnConvexHull(points: Float64Array, { facets }: Hull): Uint8Array {
  const { low, high, size } = boundsOf(points);
  const marks = new Uint8Array(points.length / 3);
  const areaVector = new Float64Array(3);
  const planes: { normal: Vec3; level: number }[] = [];
  for (const corner of facets) marks[corner] = 1;
  for (let at = 0; at < facets.length; at += 3) {
    findAreaVector(points, facets[at], facets[at + 1], facets[at + 2], areaVector);
    const area = norm(vectorAt(areaVector, 0));
    // Three points that are in line but for rounding have no plane.
    if (area < IN_PLANE * size ** 2) continue;
    const normal = normalize(vectorAt(areaVector, 0));
    planes.push({ normal, level: dot(normal, vectorAt(points, facets[at])) - IN_PLANE * size });
  }
  // Most points lie within a sphere that touches no facet.
  const centre = scale(add(vectorAt(low, 0), vectorAt(high, 0)), 1 / 2);
  const clear = planes.reduce((least, { normal, level }) => Math.min(least, level - dot(normal, centre)), Infinity);
  for (let point = 0; point < marks.length; point++) {
    const place = vectorAt(points, point);
    if (marks[point] || norm(subtract(place, centre)) < clear) continue;
    marks[point] = Number(planes.some(({ normal, level }) => dot(normal, place) >= level));
  }
  return marks;
}
