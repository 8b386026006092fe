// A crystal cut along the planes (hkl), and turned so that they lie across z.
import {
  add,
  type Box,
  conjugate,
  cross,
  dot,
  fromAxes,
  norm,
  normalize,
  reciprocalVectors,
  rotate,
  scale,
  subtract,
  UNIT_VECTORS,
  UsageError,
  type Vec3,
} from "@simpipe/core";
import { type Lattice, pointIn, requireRoomFor, type Site } from "./lattices.ts";
import type { Solid } from "./solids.ts";

/** Lengths in Å, and fractions, that differ by less than this are the same. It allows for a file's few digits. */
const SAME = 1e-4;
/** In Å: the least width and thickness of a slab whose size is not given. */
const USUAL_WIDTH = 25;
const USUAL_THICKNESS = 15;
/** A rectangular surface cell is taken if it holds at most this many primitive ones. */
const LARGEST_RECTANGLE = 6;

export interface SlabRequest {
  readonly face: Vec3;
  /** Surface cells along the two sides. */
  readonly cells?: readonly number[];
  /** Planes of sites. */
  readonly layers?: number;
  /** In Å. With none, the box repeats the crystal along z too. */
  readonly vacuum: number;
}

/** A primitive cell with u and v in the planes, and w from one lattice plane to the next. */
interface PlaneCell {
  readonly u: Vec3;
  readonly v: Vec3;
  readonly w: Vec3;
}

/** Gauss's reduction: the two shortest vectors of a plane lattice. */
function reduced(first: Vec3, second: Vec3): [Vec3, Vec3] {
  let [u, v] = norm(first) <= norm(second) ? [first, second] : [second, first];
  for (;;) {
    v = subtract(v, scale(u, Math.round(dot(u, v) / dot(u, u))));
    if (norm(v) > norm(u) - SAME) return [u, v];
    [u, v] = [v, u];
  }
}

/** Euclid's algorithm on the heights of the primitive vectors leaves two of them with none. */
function planeCell({ cell, primitive = UNIT_VECTORS }: Lattice, normal: Vec3): PlaneCell {
  const height = (vector: Vec3): number => dot(vector, normal);
  let vectors = primitive.map((fractions) => pointIn(cell, fractions));
  for (;;) {
    const upward = vectors.map((vector) => (height(vector) < 0 ? scale(vector, -1) : vector));
    const [low, middle, high] = upward.sort((a, b) => height(a) - height(b));
    if (height(middle) < SAME) {
      const [u, v] = reduced(low, middle);
      return { u, v: height(cross(u, v)) > 0 ? v : scale(v, -1), w: high };
    }
    vectors = [low, middle, subtract(high, scale(middle, Math.round(height(high) / height(middle))))];
  }
}

/** The sides of the smallest rectangular cell of the surface, or else of the primitive one. */
function surfaceCell({ u, v }: PlaneCell, normal: Vec3): [Vec3, Vec3] {
  const steps = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6];
  const vectors = steps.flatMap((j) => steps.map((i) => add(scale(u, i), scale(v, j))));
  const area = ([a, b]: readonly Vec3[]): number => Math.round(dot(cross(a, b), normal) / norm(cross(u, v)));
  const rectangles = vectors
    .flatMap((a) => vectors.map((b): [Vec3, Vec3] => [a, b]))
    .filter(([a, b]) => Math.abs(dot(a, b)) < SAME && norm(a) < norm(b) + SAME)
    .filter((sides) => area(sides) > 0 && area(sides) <= LARGEST_RECTANGLE);
  return rectangles.sort((one, other) => area(one) - area(other))[0] ?? [u, v];
}

const fractionalPart = (value: number): number => value - Math.floor(value + SAME);

/** The sites of one primitive cell, as fractions of it, by planes from the lowest up. */
function planesOf({ cell, basis, kinds }: Lattice, primitive: Box): Site[][] {
  const [a, b, c] = reciprocalVectors(primitive);
  const planes: Site[][] = [];
  for (const [k, fractions] of basis.entries()) {
    const point = pointIn(cell, fractions);
    const at: Vec3 = [fractionalPart(dot(a, point)), fractionalPart(dot(b, point)), fractionalPart(dot(c, point))];
    const site = { at, kind: kinds?.[k] ?? 0 };
    const plane = planes.find(([other]) => Math.abs(other.at[2] - at[2]) < SAME);
    if (!plane) planes.push([site]);
    else if (plane.every((other) => norm(subtract(other.at, at)) > SAME)) plane.push(site);
  }
  return planes.sort(([one], [other]) => one.at[2] - other.at[2]);
}

/** Index of the plane above the widest gap, where the crystal would cleave. */
function cleavagePlane(planes: readonly Site[][]): number {
  const heights = planes.map(([{ at }]) => at[2]);
  const gaps = heights.map((height, k) => height - (heights[k - 1] ?? heights[heights.length - 1] - 1));
  return gaps.findIndex((gap) => gap > Math.max(...gaps) - SAME);
}

/** The points of the plane lattice (u, v) that lie in the cell with these sides, which start at the origin. */
function pointsWithin([a, b]: readonly Vec3[], { u, v, w }: PlaneCell): Vec3[] {
  const [alongU, alongV] = reciprocalVectors([...u, ...v, ...w]);
  const [alongA, alongB] = reciprocalVectors([...a, ...b, ...w]);
  const range = (axis: Vec3): number[] => {
    const reach = Math.round(Math.abs(dot(axis, a)) + Math.abs(dot(axis, b)));
    return Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  };
  const isInside = (point: Vec3): boolean =>
    [alongA, alongB].every((axis) => Math.floor(dot(axis, point) + SAME) === 0);
  return range(alongV)
    .flatMap((j) => range(alongU).map((i) => add(scale(u, i), scale(v, j))))
    .filter(isInside);
}

/** The shortest lattice vector that rises by `count` lattice planes. */
function risingBy(count: number, { u, v, w }: PlaneCell, normal: Vec3): Vec3 {
  const rise = scale(w, count);
  const [alongU, alongV] = reciprocalVectors([...u, ...v, ...normal]);
  return subtract(rise, add(scale(u, Math.round(dot(alongU, rise))), scale(v, Math.round(dot(alongV, rise)))));
}

export function slabOf(lattice: Lattice, { face, cells, layers: asked, vacuum }: SlabRequest): Solid {
  const axes = (lattice.indexed ?? UNIT_VECTORS).flatMap((fractions) => pointIn(lattice.cell, fractions));
  const normal = normalize(pointIn(reciprocalVectors(axes).flat(), face));
  const unit = planeCell(lattice, normal);
  const primitive = [...unit.u, ...unit.v, ...unit.w];
  const planes = planesOf(lattice, primitive);
  const spacing = dot(unit.w, normal);
  const layers = asked ?? planes.length * Math.ceil(USUAL_THICKNESS / spacing);
  if (vacuum === 0 && layers % planes.length !== 0) {
    const problem = `${layers} layers of this face do not repeat along z`;
    throw new UsageError(problem, `Give a multiple of ${planes.length}, or some --vacuum.`);
  }
  const sides = surfaceCell(unit, normal);
  const [na, nb] = cells ?? sides.map((side) => Math.ceil(USUAL_WIDTH / norm(side)));
  const copies = pointsWithin(sides, unit);
  requireRoomFor((na * nb * copies.length * layers * planes.flat().length) / planes.length);

  const lowest = cleavagePlane(planes);
  const column = Array.from({ length: layers }, (_, layer) => {
    const period = Math.floor((lowest + layer) / planes.length);
    return planes[(lowest + layer) % planes.length].map(({ at, kind }) => ({
      at: pointIn(primitive, add(at, [0, 0, period])),
      kind,
    }));
  }).flat();
  const [bottom, top] = [column[0], column[column.length - 1]].map(({ at }) => dot(at, normal));
  const [a, b] = [scale(sides[0], na), scale(sides[1], nb)];
  const [alongA, alongB] = reciprocalVectors([...a, ...b, ...normal]);
  const x = normalize(a);
  const turn = conjugate(fromAxes(x, cross(normal, x), normal));
  const centred = (point: Vec3): Vec3 => {
    const across = [alongA, alongB].map((axis) => fractionalPart(dot(axis, point)) - 0.5);
    const height = dot(point, normal) - (bottom + top) / 2;
    return rotate(turn, add(add(scale(a, across[0]), scale(b, across[1])), scale(normal, height)));
  };
  const shifts = Array.from({ length: na * nb }, (_, n) =>
    copies.map((copy) => add(copy, add(scale(sides[0], n % na), scale(sides[1], Math.floor(n / na))))),
  ).flat();
  const c = vacuum > 0 ? scale(normal, top - bottom + vacuum) : risingBy(layers / planes.length, unit, normal);
  return {
    // Exact zeros keep an upright box one.
    box: [a, b, c].flatMap((vector) => rotate(turn, vector)).map((value) => (Math.abs(value) < 1e-8 ? 0 : value)),
    sites: column.flatMap(({ at, kind }) => shifts.map((shift) => ({ at: centred(add(at, shift)), kind }))),
    turn,
  };
}
