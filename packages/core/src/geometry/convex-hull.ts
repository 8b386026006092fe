// The convex hull, by Barber, Dobkin and Huhdanpaa's Quickhull. Each facet keeps the points above it, and the highest of
// those replaces all facets that it sees. Where rounding could decide what a point sees, an exact test does.
import { add, cross, dot, norm, normalize, scale, subtract, UNIT_VECTORS, type Vec3, vectorAt } from "../vector.ts";
import { boundsOf, findAreaVector, type Hull, hullOfFacets, sideOfTriangle } from "./hull.ts";

const NONE = -1;
/** As a share of the points' extent. Those of a lattice lie this near to a face's plane, for all their rounding. */
const IN_PLANE = 1e-10;
/** Times the cube of the extent, it bounds the rounding error of a height. */
const ROUNDING = 1e-14;

/** Of the largest sphere in the points' bounding box. The hull of a compact body encloses a sphere of this share of its radius. */
const CORE = 0.8;

interface Sphere {
  readonly centre: Float64Array;
  readonly radius: number;
}

function isWithin({ centre, radius }: Sphere, points: Float64Array, point: number): boolean {
  const x = points[3 * point] - centre[0];
  const y = points[3 * point + 1] - centre[1];
  const z = points[3 * point + 2] - centre[2];
  return x * x + y * y + z * z < radius * radius;
}

/** Where each whole number of a facet stands in its row. Neighbour k lies across the edge from corner k to the next. */
const Link = { corners: 0, neighbours: 3, firstAbove: 6, highest: 7, isReplaced: 8, width: 9 } as const;
/** The same for its area vector, its first corner's place, and the height of its highest point. */
const Plane = { area: 0, origin: 3, greatestHeight: 6, width: 7 } as const;
/** Each search takes these over from the last, since to allocate them would add a quarter to its time. */
const room = { links: new Int32Array(Link.width * 256), planes: new Float64Array(Plane.width * 256) };

/** A run finds a hull at every step, so facets are rows of two arrays, and not objects. */
class Quickhull {
  private count = 0;
  private links = room.links;
  private planes = room.planes;
  private readonly points: Float64Array;
  private readonly doubt: number;
  /** It chains the points above a facet, from that facet's firstAbove. */
  private readonly nextAbove: Int32Array;
  /** Of the facets that are being made, by their first corner. */
  private readonly startingAt: Int32Array;
  private readonly areaVector = new Float64Array(3);

  /** d lies below the triangle a, b, c. The points within `core` are passed over. */
  constructor(points: Float64Array, size: number, [a, b, c, d]: readonly number[], core?: Sphere) {
    this.points = points;
    this.doubt = ROUNDING * size ** 3;
    this.nextAbove = new Int32Array(points.length / 3);
    this.startingAt = new Int32Array(points.length / 3);
    const base = this.addFacet(a, b, c);
    for (let edge = 0; edge < 3; edge++)
      this.addSide(this.corner(base, (edge + 1) % 3), this.corner(base, edge), d, base);
    this.joinSides(1);
    for (let point = 0; point < points.length / 3; point++) {
      if (core && isWithin(core, points, point)) continue;
      if (point !== a && point !== b && point !== c && point !== d) this.assign(point, 0);
    }
    for (let facet = 0; facet < this.count; facet++) {
      if (!this.isReplaced(facet) && this.links[Link.width * facet + Link.highest] !== NONE) this.extend(facet);
    }
  }

  /** Three corners for each. */
  facets(): Int32Array {
    const corners: number[] = [];
    for (let facet = 0; facet < this.count; facet++) {
      if (!this.isReplaced(facet)) corners.push(this.corner(facet, 0), this.corner(facet, 1), this.corner(facet, 2));
    }
    return new Int32Array(corners);
  }

  encloses({ centre, radius }: Sphere): boolean {
    const { planes } = this;
    for (let facet = 0; facet < this.count; facet++) {
      if (this.isReplaced(facet)) continue;
      let height = 0;
      let squaredArea = 0;
      for (let axis = 0; axis < 3; axis++) {
        const area = planes[Plane.width * facet + Plane.area + axis];
        height += area * (planes[Plane.width * facet + Plane.origin + axis] - centre[axis]);
        squaredArea += area * area;
      }
      if (height < radius * Math.sqrt(squaredArea) + this.doubt) return false;
    }
    return true;
  }

  private corner(facet: number, k: number): number {
    return this.links[Link.width * facet + Link.corners + k];
  }

  private isReplaced(facet: number): boolean {
    return this.links[Link.width * facet + Link.isReplaced] === 1;
  }

  private setNeighbour(facet: number, edge: number, neighbour: number): void {
    this.links[Link.width * facet + Link.neighbours + edge] = neighbour;
  }

  private grow(): void {
    const { links, planes } = this;
    this.links = new Int32Array(4 * links.length);
    this.planes = new Float64Array(4 * planes.length);
    this.links.set(links);
    this.planes.set(planes);
    Object.assign(room, { links: this.links, planes: this.planes });
  }

  private addFacet(a: number, b: number, c: number): number {
    if (Link.width * this.count === this.links.length) this.grow();
    const { links, planes, points, areaVector } = this;
    const facet = this.count++;
    const row = Link.width * facet;
    links[row + Link.corners] = a;
    links[row + Link.corners + 1] = b;
    links[row + Link.corners + 2] = c;
    links[row + Link.firstAbove] = NONE;
    links[row + Link.highest] = NONE;
    links[row + Link.isReplaced] = 0;
    planes[Plane.width * facet + Plane.greatestHeight] = 0;
    findAreaVector(points, a, b, c, areaVector);
    for (let axis = 0; axis < 3; axis++) {
      planes[Plane.width * facet + Plane.area + axis] = areaVector[axis];
      planes[Plane.width * facet + Plane.origin + axis] = points[3 * a + axis];
    }
    return facet;
  }

  /** A side of the cone from `apex`, on the edge that it shares with `kept`. */
  private addSide(from: number, to: number, apex: number, kept: number): void {
    const side = this.addFacet(from, to, apex);
    this.startingAt[from] = side;
    this.setNeighbour(side, 0, kept);
    for (let edge = 0; edge < 3; edge++) if (this.corner(kept, edge) === to) this.setNeighbour(kept, edge, side);
  }

  private joinSides(first: number): void {
    for (let side = first; side < this.count; side++) {
      const following = this.startingAt[this.corner(side, 1)];
      this.setNeighbour(side, 1, following);
      this.setNeighbour(following, 2, side);
    }
  }

  /** Times the facet's area. Its sign is exact. */
  private height(facet: number, point: number): number {
    const { points, planes } = this;
    const at = 3 * point;
    const area = Plane.width * facet + Plane.area;
    const origin = Plane.width * facet + Plane.origin;
    const height =
      planes[area] * (points[at] - planes[origin]) +
      planes[area + 1] * (points[at + 1] - planes[origin + 1]) +
      planes[area + 2] * (points[at + 2] - planes[origin + 2]);
    return Math.abs(height) > this.doubt ? height : this.exactHeight(facet, point);
  }

  private exactHeight(facet: number, point: number): number {
    return sideOfTriangle(this.points, this.corner(facet, 0), this.corner(facet, 1), this.corner(facet, 2), point) / 2;
  }

  /** To one of the facets from `first` on that it lies above. If there is none, it is inside for good. */
  private assign(point: number, first: number): void {
    const { links, planes, count } = this;
    for (let facet = first; facet < count; facet++) {
      const height = this.height(facet, point);
      if (height <= 0) continue;
      const row = Link.width * facet;
      this.nextAbove[point] = links[row + Link.firstAbove];
      links[row + Link.firstAbove] = point;
      if (height > planes[Plane.width * facet + Plane.greatestHeight]) {
        planes[Plane.width * facet + Plane.greatestHeight] = height;
        links[row + Link.highest] = point;
      }
      return;
    }
  }

  private extend(start: number): void {
    const apex = this.links[Link.width * start + Link.highest];
    const firstSide = this.count;
    const seen = [start];
    this.links[Link.width * start + Link.isReplaced] = 1;
    for (const facet of seen) {
      for (let edge = 0; edge < 3; edge++) {
        const neighbour = this.links[Link.width * facet + Link.neighbours + edge];
        if (this.isReplaced(neighbour)) continue;
        if (this.height(neighbour, apex) > 0) {
          this.links[Link.width * neighbour + Link.isReplaced] = 1;
          seen.push(neighbour);
        } else {
          this.addSide(this.corner(facet, edge), this.corner(facet, (edge + 1) % 3), apex, neighbour);
        }
      }
    }
    this.joinSides(firstSide);
    for (const facet of seen) {
      for (let point = this.links[Link.width * facet + Link.firstAbove]; point !== NONE; ) {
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
  const core = {
    centre: Float64Array.from(low, (bottom, axis) => (bottom + high[axis]) / 2),
    radius: (CORE * Math.min(...high.map((top, axis) => top - low[axis]))) / 2,
  };
  const ofOuter = new Quickhull(points, size, corners, core);
  return hullOfFacets(points, (ofOuter.encloses(core) ? ofOuter : new Quickhull(points, size, corners)).facets());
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
