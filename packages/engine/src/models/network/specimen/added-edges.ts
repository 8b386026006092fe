// The edges that are not sides of the mesh. Each function returns two node indices for each edge.
import { filterIndices, InputError, type Place, type Random } from "@simpipe/core";
import { FREE, MAX_LINKS } from "../network.ts";
import type { Settings } from "../settings.ts";
import type { Boundary } from "./boundary.ts";
import type { Graph } from "./graph.ts";

/** Draws of a pair of nodes, for all the random long-range edges together. */
const MAX_DRAWS = 50_000_000;

/** From each right node to every left node whose height is within `tolerance` of its own. */
export function periodicEdges({ start }: Graph, { left, right }: Boundary, tolerance: number, place: Place): number[] {
  const heightOf = (node: number): number => start[2 * node + 1];
  const [lefts, rights] = [left, right].map((side) => side.toSorted((a, b) => heightOf(a) - heightOf(b)));
  const edges: number[] = [];
  let lowest = 0;
  for (const node of rights) {
    while (lowest < lefts.length && heightOf(node) - heightOf(lefts[lowest]) >= tolerance) lowest++;
    for (let i = lowest; i < lefts.length && heightOf(lefts[i]) - heightOf(node) < tolerance; i++) {
      edges.push(node, lefts[i]);
    }
    if (edges.length > MAX_LINKS)
      throw new InputError(place, "there are too many periodic links", "Lower dely_allowed.");
  }
  if (edges.length) return edges;
  throw new InputError(place, `no left node is within ${tolerance} of a right node's height`, "Raise dely_allowed.");
}

/** Long-range edges keep off the corners. */
function anchorsOf({ roles, left, right }: Boundary): Int32Array {
  const sides = new Set([...left, ...right]);
  return filterIndices(roles.length, (node) => roles[node] === FREE || !sides.has(node));
}

/** Evenly spaced, from a quarter of the height to three quarters. Each end is the lowest-numbered node in a disc. */
export function verticalEdges({ start }: Graph, boundary: Boundary, count: number, place: Place): number[] {
  const { left, bottom, width, height } = boundary.bounds;
  const anchors = anchorsOf(boundary);
  const radius = height / 10;
  return Array.from({ length: 2 * count }, (_, end) => {
    const x = left + (width * ((end >> 1) + 0.5)) / count;
    const y = bottom + height * (end % 2 ? 0.75 : 0.25);
    const found = anchors.find((node) => (start[2 * node] - x) ** 2 + (start[2 * node + 1] - y) ** 2 <= radius ** 2);
    if (found !== undefined) return found;
    throw new InputError(
      place,
      `a vertical link would end at (${x}, ${y}), but no node is within ${radius} of there`,
      "Use a finer mesh, or another long_range_y.",
    );
  });
}

/** Between nodes that are from L̄/4 to L̄ apart. */
export function randomEdges(
  graph: Graph,
  boundary: Boundary,
  settings: Settings,
  random: Random,
  place: Place,
): number[] {
  const { start } = graph;
  const { long_range_random: count, L_MEAN } = settings;
  const anchors = anchorsOf(boundary);
  const edges: number[] = [];
  const draws = anchors.length > 1 ? Math.min(MAX_DRAWS, 20 * count * anchors.length) : 0;
  for (let draw = 0; draw < draws && edges.length < 2 * count; draw++) {
    const a = anchors[random.below(anchors.length)];
    const b = anchors[random.below(anchors.length)];
    const span = Math.hypot(start[2 * a] - start[2 * b], start[2 * a + 1] - start[2 * b + 1]);
    if (span >= L_MEAN / 4 && span <= L_MEAN) edges.push(a, b);
  }
  if (edges.length === 2 * count) return edges;
  throw new InputError(
    place,
    `too few pairs of nodes are ${L_MEAN / 4} to ${L_MEAN} apart, as random long-range links need`,
    "Set L_MEAN to suit the size of the specimen, or lower long_range_random.",
  );
}
