// What `hull` and `alphahull` select.
import { alphaHull } from "../geometry/alpha-hull.ts";
import { convexHull, markOnConvexHull } from "../geometry/convex-hull.ts";
import { filterIndices, pickRows } from "../rows.ts";
import type { SelectionContext } from "./properties.ts";
import { errorAt, type HullExpression, type Source } from "./syntax.ts";

function markSurface(points: Float64Array, alpha: number | undefined): Uint8Array | undefined {
  if (alpha !== undefined) return alphaHull(points, alpha)?.exposed;
  const hull = convexHull(points);
  return hull && markOnConvexHull(points, hull);
}

/** Of those that `among` marks, or else of all objects that move on their own: rigid bodies, and atoms outside them. */
export function markHull(
  { alpha, at }: HullExpression,
  among: Uint8Array | undefined,
  { all, positions }: SelectionContext,
  source: Source,
): Uint8Array {
  const indices = filterIndices(all.count, (i) => (among ? among[i] : !all.kinds[all.kind[i]].member));
  const mask = new Uint8Array(all.count);
  if (indices.length === 0) return mask;
  const points = pickRows(positions(), indices, 3);
  const surface = markSurface(points, alpha);
  if (!surface && convexHull(points)) {
    const remedy = "It is the radius of the probe: make it larger than the distance between neighbours.";
    throw errorAt(source, at, `an alpha of ${alpha} leaves nothing of the hull`, remedy);
  }
  if (!surface) {
    const problem = `the hull is flat: its ${indices.length} objects lie in one plane`;
    throw errorAt(source, at, problem, "Select an edge by distance, such as r > 20.");
  }
  for (const [k, index] of indices.entries()) mask[index] = surface[k];
  return mask;
}
