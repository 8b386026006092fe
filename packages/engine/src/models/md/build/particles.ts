// The shapes of nanoparticles. Each site has a depth, in the shape's own measure of size, by which layers are told apart.
import {
  add,
  boxWidths,
  isOrthogonal,
  norm,
  orthogonalBox,
  scale,
  subtract,
  UsageError,
  type Vec3,
  ZERO,
} from "@simpipe/core";
import { type Lattice, latticeSites, nearestDistance, requireRoomFor, type Site } from "./lattices.ts";
import type { Solid } from "./solids.ts";

/** Room around a particle, in Å, so that it is out of reach of its images if the box is made periodic. */
const VACUUM = 15;
const ROUNDING = 1e-9;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** An icosahedron's edge over its radius. */
const EDGE_OVER_RADIUS = 1 / Math.sin((2 * Math.PI) / 5);
/** Between a decahedron's rings of columns, in distances between neighbours. */
const RING_SPACING = Math.sqrt(3) / 2;

export interface ParticleSite extends Site {
  /** The size of the smallest particle of this shape that has it. */
  readonly depth: number;
}

export interface ParticleRequest {
  readonly lattice: Lattice;
  /** A radius in Å, or a number of shells. */
  readonly size: number;
  /** In Å, from tip to tip along z. */
  readonly length?: number;
  /** Atoms on a decahedron's axis. */
  readonly column?: number;
  /** Depth of Marks's notches, in columns. */
  readonly notch?: number;
  /** Planes taken off each corner. */
  readonly truncate?: number;
}

/** The lattice's sites up to the depth `size`, none of which is further from the origin than `reach` along x, y or z. */
function carved({ lattice, size }: ParticleRequest, reach: Vec3, depthOf: (at: Vec3) => number): ParticleSite[] {
  const isUpright = isOrthogonal(lattice.cell);
  const [nx, ny, nz] = boxWidths(lattice.cell).map(
    (width, axis) => 2 * Math.ceil((isUpright ? reach[axis] : norm(reach)) / width + 0.5),
  );
  requireRoomFor(nx * ny * nz * lattice.basis.length);
  return latticeSites(lattice, [nx, ny, nz])
    .filter(({ at }) => depthOf(at) <= size + ROUNDING)
    .map((site) => ({ ...site, depth: depthOf(site.at) }));
}

/** Takes off the planes on which `height` is greatest. */
function truncated(sites: ParticleSite[], planes: number | undefined, height: (at: Vec3) => number): ParticleSite[] {
  if (!planes) return sites;
  const level = ({ at }: Site): number => Math.round(1e6 * height(at));
  const highest = [...new Set(sites.map(level))].sort((a, b) => b - a)[planes] ?? -1;
  return sites.filter((site) => level(site) <= highest);
}

function halfLength({ length, size }: ParticleRequest): number {
  if (length === undefined) throw new UsageError("this shape needs a length", "Give --length, in Å from tip to tip.");
  if (length >= 2 * size) return length / 2;
  throw new UsageError(`a rod of radius ${size} Å is at least ${2 * size} Å long`, "Give a larger --length.");
}

const largest = ([x, y, z]: Vec3): number => Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
const summed = ([x, y, z]: Vec3): number => Math.abs(x) + Math.abs(y) + Math.abs(z);

/** A shape between the planes {100} and {111} of a cubic lattice. `depthOf` takes half lattice constants. */
function faceted(request: ParticleRequest, reachInShells: number, depthOf: (at: Vec3) => number): ParticleSite[] {
  const { cell } = request.lattice;
  if (cell.some((value, i) => Math.abs(value - (i % 4 === 0 ? cell[0] : 0)) > ROUNDING)) {
    throw new UsageError("this shape is cut from a cubic lattice", "Name one with --lattice.");
  }
  const reach = (reachInShells * request.size * cell[0]) / 2;
  return carved(request, [reach, reach, reach], (at) => depthOf(scale(at, 2 / cell[0])));
}

/** Mackay's: twenty strained fcc tetrahedra. The mean of a radial and a tangential bond is the lattice's own. */
function icosahedron({ lattice, size: shells }: ParticleRequest): ParticleSite[] {
  requireRoomFor((10 / 3) * (shells + 0.5) ** 3);
  const radial = (2 * nearestDistance(lattice)) / (1 + EDGE_OVER_RADIUS);
  const corners = [1, -1]
    .flatMap((p) =>
      [GOLDEN_RATIO, -GOLDEN_RATIO].flatMap((q): Vec3[] => [
        [0, p, q],
        [p, q, 0],
        [q, 0, p],
      ]),
    )
    .map((corner) => scale(corner, radial / norm(corner)));
  /** The corners after this one that share an edge with it. */
  const next = (corner: Vec3): Vec3[] =>
    corners.slice(corners.indexOf(corner) + 1).filter((other) => norm(subtract(other, corner)) < 1.1 * radial);
  const edges = corners.flatMap((a) => next(a).map((b) => [a, b]));
  const faces = edges.flatMap(([a, b]) =>
    next(b)
      .filter((c) => next(a).includes(c))
      .map((c) => [a, b, c]),
  );
  const sites: ParticleSite[] = [{ at: ZERO, kind: 0, depth: 0 }];
  for (let depth = 1; depth <= shells; depth++) {
    const place = (at: Vec3): unknown => sites.push({ at, kind: 0, depth });
    for (const corner of corners) place(scale(corner, depth));
    for (let i = 1; i < depth; i++) {
      for (const [a, b] of edges) place(add(scale(a, i), scale(b, depth - i)));
      for (let j = 1; i + j < depth; j++) {
        for (const [a, b, c] of faces) place(add(add(scale(a, i), scale(b, j)), scale(c, depth - i - j)));
      }
    }
  }
  return sites;
}

/**
 * Five fcc wedges about z, as rings of columns. Each ring's columns are one atom shorter than those inside it.
 * `depthOf` takes a site's ring, and how many atoms from the end of its column it is.
 */
function twinnedColumns(
  { lattice, notch = 0 }: ParticleRequest,
  rings: number,
  axisAtoms: number,
  depthOf: (ring: number, fromEnd: number) => number,
): ParticleSite[] {
  if (axisAtoms <= rings) {
    throw new UsageError(
      `${rings} shells need at least ${rings + 1} atoms on the axis, not ${axisAtoms}`,
      "Make it longer.",
    );
  }
  requireRoomFor(2.5 * (rings + 1) ** 2 * axisAtoms);
  const spacing = nearestDistance(lattice);
  const spoke = (k: number, steps: number): Vec3 =>
    scale([Math.cos((2 * Math.PI * k) / 5), Math.sin((2 * Math.PI * k) / 5), 0], steps * RING_SPACING * spacing);
  const columnAt = ([x, y]: Vec3, ring: number): ParticleSite[] => {
    const last = axisAtoms - ring - 1;
    return Array.from({ length: last + 1 }, (_, n) => ({
      at: [x, y, (n - last / 2) * spacing],
      kind: 0,
      depth: depthOf(ring, Math.min(n, last - n)),
    }));
  };
  const columns = [columnAt(ZERO, 0)];
  for (let k = 0; k < 5; k++) {
    for (let i = 1; i <= rings - notch; i++) {
      for (let j = 0; j <= Math.min(rings - i, rings - notch); j++) {
        columns.push(columnAt(add(spoke(k, i), spoke(k + 1, j)), i + j));
      }
    }
  }
  return columns.flat();
}

const SHAPES = {
  nanoparticle: (request) => carved(request, [request.size, request.size, request.size], norm),
  rod(request) {
    const { size } = request;
    const half = halfLength(request);
    return carved(request, [size, size, half], ([x, y, z]) => Math.hypot(x, y, Math.max(0, Math.abs(z) - half + size)));
  },
  ellipsoid(request) {
    const { size } = request;
    const half = halfLength({ ...request, size: 0 });
    return carved(request, [size, size, half], ([x, y, z]) => Math.hypot(x, y, (z * size) / half));
  },
  "pentagonal-rod"(request) {
    const spacing = nearestDistance(request.lattice);
    const step = RING_SPACING * spacing;
    const rings = Math.floor(request.size / step + ROUNDING);
    const axisAtoms = Math.floor((2 * halfLength({ ...request, size: 0 })) / spacing + ROUNDING) + 1;
    return twinnedColumns(request, rings, axisAtoms, (ring, fromEnd) => step * Math.max(ring, rings - fromEnd));
  },
  icosahedron,
  decahedron(request) {
    const { size: shells, column = shells + 1, notch = 0 } = request;
    if (2 * notch > shells) {
      throw new UsageError(
        `notches of ${notch} meet in ${shells} shells`,
        "They can be half as deep as there are shells.",
      );
    }
    const sites = twinnedColumns(request, shells, column, (ring, fromEnd) => Math.max(ring, shells - fromEnd));
    return truncated(sites, request.truncate, ([, , z]) => Math.abs(z));
  },
  cuboctahedron: (request) => faceted(request, 1, (at) => Math.max(largest(at), summed(at) / 2)),
  octahedron: (request) =>
    truncated(
      faceted(request, 2, (at) => summed(at) / 2),
      request.truncate,
      largest,
    ),
  cube: (request) => truncated(faceted(request, 1, largest), request.truncate, summed),
} satisfies Record<string, (request: ParticleRequest) => ParticleSite[]>;

export type ParticleName = keyof typeof SHAPES;

export function particleOf(name: ParticleName, request: ParticleRequest): Solid<ParticleSite> {
  const sites = SHAPES[name](request);
  const side = 2 * Math.ceil(sites.reduce((most, { at }) => Math.max(most, norm(at)), 0) + VACUUM);
  return { box: orthogonalBox(side, side, side), sites };
}

/** The sites of each layer, given the rising sizes at which the layers end. */
export function dealtByDepth(sites: readonly ParticleSite[], ends: readonly number[]): Site[][] {
  if (ends.some((end, layer) => layer > 0 && end <= ends[layer - 1])) {
    throw new UsageError(`the sizes ${ends.join(", ")} do not rise`, "Name the core first, as in Au:8 Ag:12.");
  }
  const layerOf = ({ depth }: ParticleSite): number => ends.findIndex((end) => depth <= end + ROUNDING);
  return ends.map((_, layer) => sites.filter((site) => layerOf(site) === layer));
}
