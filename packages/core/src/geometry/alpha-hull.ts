// The outer surface of Edelsbrunner and Mücke's alpha shape. Delaunay tetrahedra whose spheres have a radius over α are
// carved away, from the outside in. So it follows dents and necks, and a closed cavity counts as inside.
import { cross, dot, norm, subtract, vectorAt } from "../vector.ts";
import { delaunay, FACE_OPPOSITE, type Tetrahedron } from "./delaunay.ts";
import { boundsOf, type Hull, hullOfFacets } from "./hull.ts";

/** As a multiple of the points' extent. A larger α gives the convex hull no more exactly. */
const LARGEST_ALPHA = 1e6;

interface AlphaHull extends Hull {
  /** 1 for each point that is a corner of a facet, or lies outside. */
  readonly exposed: Uint8Array;
}

/** R = |u² v × w + v² w × u + w² u × v| / 2 |u · v × w|, for the edges u, v and w from one corner. */
function hasRadiusOver(points: Float64Array, { corners }: Tetrahedron, radius: number): boolean {
  const [u, v, w] = [1, 2, 3].map((k) => subtract(vectorAt(points, corners[k]), vectorAt(points, corners[0])));
  const [vw, wu, uv] = [cross(v, w), cross(w, u), cross(u, v)];
  const along = (axis: number): number => dot(u, u) * vw[axis] + dot(v, v) * wu[axis] + dot(w, w) * uv[axis];
  return norm([along(0), along(1), along(2)]) > 2 * radius * Math.abs(dot(u, vw));
}

/** Of x, y and z for each point. Undefined if nothing is left, as of points in a plane or too far apart. */
export function alphaHull(given: Float64Array, alpha: number): AlphaHull | undefined {
  const count = given.length / 3;
  const { size } = boundsOf(given);
  if (!(size > 0 && Number.isFinite(size))) return undefined;
  const radius = Math.min(alpha, LARGEST_ALPHA * size);
  const { points, tetrahedra } = delaunay(given, radius);
  const carved = tetrahedra.filter(({ corners }) => corners.some((corner) => corner >= count));
  for (const tetrahedron of carved) tetrahedron.isCarved = true;
  const exposed = new Uint8Array(count);
  const facets: number[] = [];
  for (const { corners, neighbours } of carved) {
    for (let corner = 0; corner < 4; corner++) {
      if (corners[corner] < count) exposed[corners[corner]] = 1;
      const neighbour = neighbours[corner];
      if (!neighbour || neighbour.isCarved) continue;
      neighbour.isCarved = hasRadiusOver(points, neighbour, radius);
      const [a, b, c] = FACE_OPPOSITE[corner];
      if (neighbour.isCarved) carved.push(neighbour);
      else facets.push(corners[a], corners[c], corners[b]);
    }
  }
  const hull = hullOfFacets(given, Int32Array.from(facets));
  return hull.volume > 1e-10 * size * hull.area ? { ...hull, exposed } : undefined;
}
