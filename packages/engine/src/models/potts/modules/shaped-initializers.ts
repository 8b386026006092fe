// First cells in a prism over a polygon, and in a tube.
import {
  add,
  cross,
  dot,
  InputError,
  norm,
  normalize,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  ZERO,
} from "@simpipe/core";
import type { Section } from "../input/section.ts";
import { MEDIUM } from "../kernel/layout.as.ts";
import type { Rules } from "../rules.ts";
import { addTiling, regionsOf, typeDrawer } from "./initializers.ts";

type Edge = readonly [from: Vec3, to: Vec3];

/** A ray along x that would meet a corner passes this far above it. */
const NUDGE = 1e-5;

function readEnds(section: Section, fallback?: Vec3): Edge {
  const [from, to] = ["From", "To"].map((end) => section.child(end).under(end).vector(fallback));
  return [from, to];
}

/** By the parity of the edges that a ray along x crosses. A point on an upright edge is inside. */
function isInside(edges: readonly Edge[], [x, level]: Vec3): boolean {
  const y = level + NUDGE;
  const crossings = edges
    .filter(([from, to]) => from[1] > y !== to[1] > y)
    .map(([from, to]) => from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]));
  return crossings.includes(x) || crossings.filter((at) => at > x).length % 2 === 1;
}

/** A cube is placed if its low corner is inside the polygon, in the whole layers of cubes from zMin to zMax. */
export function readPolygonInitializer(section: Section, rules: Rules): void {
  for (const region of regionsOf(section)) {
    const edges = region
      .child("EdgeList")
      .children("Edge")
      .map((edge, i) => readEnds(edge.under(`Edge${i + 1}`), ZERO));
    if (edges.length < 3)
      throw new InputError(region.place, "the polygon has fewer than three edges", "List them in EdgeList.");
    const extrusion = region.child("Extrude");
    const bottom = extrusion.number("zMin", 0, { min: 0 });
    const top = extrusion.number("zMax", Number.POSITIVE_INFINITY, { min: 0 });
    const includes = (corner: Vec3, pitch: number): boolean => {
      const isInLayers = rules.size[2] === 1 || (corner[2] + pitch > bottom && corner[2] + pitch <= top);
      return isInLayers && isInside(edges, corner);
    };
    addTiling(region, rules, { low: ZERO, high: rules.size, includes, typeOf: typeDrawer(region, rules) });
  }
}

/** A point's distances along the tube and from its axis, and its angle round it as a share of a turn. */
function tubeCoordinates([from, to]: Edge): (point: Vec3) => Vec3 {
  const axis = normalize(subtract(to, from));
  const across = cross(UNIT_VECTORS[0], axis);
  const first = normalize(norm(across) > 0 ? across : cross(UNIT_VECTORS[1], axis));
  const second = cross(first, axis);
  return (point) => {
    const relative = subtract(point, from);
    const along = dot(relative, axis);
    const turn = Math.atan2(dot(relative, second), dot(relative, first)) / (2 * Math.PI);
    return [along, norm(add(relative, scale(axis, -along))), (turn + 1) % 1];
  };
}

/** Rings of Width, each cut into NumSlices cells. Gap lies between the rings, and at the middle radius between the slices. */
function addWedges(region: Section, rules: Rules, ends: Edge, inner: number, outer: number): void {
  const width = region.number("Width", 1, { whole: true, min: 1 });
  const gap = region.number("Gap", 0, { whole: true, min: 0 });
  const slices = region.number("NumSlices", 8, { whole: true, min: 1 });
  const filled = 1 - (gap * slices) / (Math.PI * (inner + outer));
  const length = norm(subtract(ends[1], ends[0]));
  const typeOf = typeDrawer(region, rules);
  const locate = tubeCoordinates(ends);
  rules.initializers.push(({ lattice: { grid, owners, cells }, random }) => {
    const slotOfWedge = new Map<number, number>();
    grid.forEachSite((site) => {
      const [along, radius, turn] = locate(grid.coordinates(site));
      const isInWall = along >= 0 && along < length && radius >= inner && radius < outer;
      if (!isInWall || along % (width + gap) >= width || (turn * slices) % 1 >= filled) return;
      const wedge = Math.floor(along / (width + gap)) * slices + Math.floor(turn * slices);
      if (!slotOfWedge.has(wedge)) {
        const type = typeOf(ZERO, random);
        slotOfWedge.set(wedge, type === 0 ? MEDIUM : cells.add(type).slot);
      }
      owners[site] = slotOfWedge.get(wedge) ?? MEDIUM;
    });
  });
}

export function readTubeInitializer(section: Section, rules: Rules): void {
  for (const region of regionsOf(section)) {
    const ends = readEnds(region.child("Extrude"));
    const length = norm(subtract(ends[1], ends[0]));
    if (length === 0) throw new InputError(region.place, "the tube has no length", "Move From and To apart.");
    const inner = region.number("InnerRadius", 0, { min: 0 });
    const outer = region.requiredNumber("OuterRadius", { min: inner, positive: true });
    if (region.choice("CellShape", ["Wedge", "Cube"]) === "Wedge") {
      addWedges(region, rules, ends, inner, outer);
      continue;
    }
    region.ignore("NumSlices");
    const locate = tubeCoordinates(ends);
    const includes = (corner: Vec3): boolean => {
      const [, radius] = locate(corner);
      return (
        radius >= inner &&
        radius <= outer &&
        ends.every((end) => norm(subtract(corner, end)) <= Math.hypot(outer, length))
      );
    };
    addTiling(region, rules, { low: ZERO, high: rules.size, includes, typeOf: typeDrawer(region, rules) });
  }
}
