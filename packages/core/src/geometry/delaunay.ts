// The Delaunay tetrahedra of points, by Bowyer and Watson's method: each new point replaces the tetrahedra whose
// spheres hold it. The tests are exact, so lattices need no shaking.
import { insphere } from "robust-predicates";
import { boundsOf, sideOfTriangle } from "./hull.ts";

/** For each corner of a tetrahedron, the other three, anticlockwise from outside. */
export const FACE_OPPOSITE: readonly (readonly number[])[] = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

export interface Tetrahedron {
  /** Indices of points. From the last, the first three run anticlockwise. */
  readonly corners: readonly number[];
  /** Across the face opposite each corner. Only the enclosing tetrahedron's own faces have none. */
  readonly neighbours: (Tetrahedron | undefined)[];
  isReplaced: boolean;
  /** For a user that takes some away. */
  isCarved: boolean;
}

interface Triangulation {
  /** Those given, and then the four corners of a tetrahedron that encloses them. */
  readonly points: Float64Array;
  readonly tetrahedra: readonly Tetrahedron[];
}

function tetrahedronOf(corners: readonly number[]): Tetrahedron {
  return { corners, neighbours: [undefined, undefined, undefined, undefined], isReplaced: false, isCarved: false };
}

function sphereHolds(p: Float64Array, { corners }: Tetrahedron, point: number): boolean {
  const a = 3 * corners[0];
  const b = 3 * corners[1];
  const c = 3 * corners[2];
  const d = 3 * corners[3];
  const e = 3 * point;
  // biome-ignore format: a point to a line
  return insphere(
    p[a], p[a + 1], p[a + 2],
    p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2],
    p[d], p[d + 1], p[d + 2],
    p[e], p[e + 1], p[e + 2],
  ) > 0;
}

/** Walks towards the point until a tetrahedron's sphere holds it. Undefined if the point is there already. */
function findFirstReplaced(points: Float64Array, start: Tetrahedron, point: number): Tetrahedron | undefined {
  let present: Tetrahedron | undefined = start;
  while (present && !sphereHolds(points, present, point)) {
    const { corners, neighbours }: Tetrahedron = present;
    const facing = FACE_OPPOSITE.findIndex(
      ([a, b, c]) => sideOfTriangle(points, corners[a], corners[b], corners[c], point) > 0,
    );
    present = facing < 0 ? undefined : neighbours[facing];
  }
  return present;
}

/** The new tetrahedra all have the point as their last corner, and meet each other along the edges of their bases. */
function joinAroundPoint(made: readonly Tetrahedron[], pointCount: number): void {
  const byEdge = new Map<number, Tetrahedron>();
  for (const each of made) {
    for (let k = 0; k < 3; k++) byEdge.set(each.corners[k] * pointCount + each.corners[(k + 1) % 3], each);
  }
  for (const { corners, neighbours } of made) {
    for (let k = 0; k < 3; k++) neighbours[(k + 2) % 3] = byEdge.get(corners[(k + 1) % 3] * pointCount + corners[k]);
  }
}

function insert(points: Float64Array, first: Tetrahedron, point: number): Tetrahedron[] {
  const made: Tetrahedron[] = [];
  const replaced = [first];
  first.isReplaced = true;
  for (const old of replaced) {
    for (let corner = 0; corner < 4; corner++) {
      const neighbour = old.neighbours[corner];
      if (neighbour?.isReplaced) continue;
      if (neighbour && sphereHolds(points, neighbour, point)) {
        neighbour.isReplaced = true;
        replaced.push(neighbour);
        continue;
      }
      const face = FACE_OPPOSITE[corner];
      const tetrahedron = tetrahedronOf([old.corners[face[0]], old.corners[face[2]], old.corners[face[1]], point]);
      tetrahedron.neighbours[3] = neighbour;
      if (neighbour) neighbour.neighbours[neighbour.neighbours.indexOf(old)] = tetrahedron;
      made.push(tetrahedron);
    }
  }
  joinAroundPoint(made, points.length / 3);
  return made;
}

/** A sparse sample first, which keeps the tetrahedra fat, and each round along a winding path, which keeps the walks short. */
function insertionOrder(points: Float64Array): number[] {
  const { low, size } = boundsOf(points);
  const count = points.length / 3;
  const cells = Math.ceil(Math.cbrt(count / 4));
  const keys = Float64Array.from({ length: count }, (_, point) => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const cell = Math.min(cells - 1, Math.floor((cells * (points[3 * point + axis] - low[axis])) / size));
      key = key * cells + (key % 2 === 0 ? cell : cells - 1 - cell);
    }
    return point % 11 === 0 ? key : key + cells ** 3;
  });
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** The enclosing corners lie so far away that they change no tetrahedron whose sphere has a radius under `reach`. */
export function delaunay(given: Float64Array, reach: number): Triangulation {
  const { low, size } = boundsOf(given);
  const count = given.length / 3;
  const far = 10 * (size + reach);
  const points = new Float64Array(given.length + 12);
  points.set(given);
  points.set(
    [-1, -1, -1, 5, -1, -1, -1, 5, -1, -1, -1, 5].map((side, k) => low[k % 3] + side * far),
    given.length,
  );
  const tetrahedra = [tetrahedronOf([count, count + 1, count + 2, count + 3])];
  for (const point of insertionOrder(given)) {
    const first = findFirstReplaced(points, tetrahedra[tetrahedra.length - 1], point);
    if (first) for (const made of insert(points, first, point)) tetrahedra.push(made);
  }
  return { points, tetrahedra: tetrahedra.filter(({ isReplaced }) => !isReplaced) };
}
