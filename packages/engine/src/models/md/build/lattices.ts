import {
  add,
  type Box,
  LIMITS,
  latticeVectors,
  norm,
  orthogonalBox,
  subtract,
  UsageError,
  type Vec3,
  ZERO,
} from "@simpipe/core";
import { requireMemory } from "@simpipe/host";

export interface Lattice {
  /** The conventional cell: in Å, or in the table below in lattice constants. */
  readonly cell: Box;
  /** Its sites, as fractions of the cell's vectors. */
  readonly basis: readonly Vec3[];
  /** In a compound: which of its kinds sits on each site. */
  readonly kinds?: readonly number[];
  /** The vectors of the primitive cell, as fractions too. Absent: the cell is primitive. */
  readonly primitive?: readonly Vec3[];
  /** The vectors that Miller's indices refer to, where they are not the cell's. */
  readonly indexed?: readonly Vec3[];
}

export interface Site {
  readonly at: Vec3;
  /** The sublattice of a compound, and otherwise 0. */
  readonly kind: number;
}

/** What a site takes of V8's heap, in the lists that a structure is made from. */
export const SITE_BYTES = 180;
/** For each site: its state, and its text in the file. */
const FILE_BYTES = 450;

const CUBE = orthogonalBox(1, 1, 1);
const BODY: Vec3 = [0.5, 0.5, 0.5];
const FACES: readonly Vec3[] = [
  [0.5, 0.5, 0],
  [0.5, 0, 0.5],
  [0, 0.5, 0.5],
];
const HEXAGONAL: readonly Vec3[] = [
  [1, 0, 0],
  [-0.5, 0.5, 0],
  [0, 0, 1],
];

/** An fcc lattice for each shift along the cube's diagonal. */
function faceCentred(shifts: readonly number[], kinds?: readonly number[]): Lattice {
  const basis = shifts.flatMap((shift) =>
    [ZERO, ...FACES].map(([x, y, z]): Vec3 => [(x + shift) % 1, (y + shift) % 1, (z + shift) % 1]),
  );
  return { cell: CUBE, basis, primitive: FACES, kinds: kinds?.flatMap((kind) => [kind, kind, kind, kind]) };
}

export const LATTICES = {
  sc: { cell: CUBE, basis: [ZERO] },
  bcc: { cell: CUBE, basis: [ZERO, BODY], primitive: [[1, 0, 0], [0, 1, 0], BODY] },
  fcc: faceCentred([0]),
  /** A rectangular cell, with the ideal c/a. */
  hcp: {
    cell: orthogonalBox(1, Math.sqrt(3), Math.sqrt(8 / 3)),
    basis: [ZERO, [0.5, 0.5, 0], [0.5, 1 / 6, 0.5], [0, 2 / 3, 0.5]],
    primitive: HEXAGONAL,
    indexed: HEXAGONAL,
  },
  diamond: faceCentred([0, 0.25]),
  rocksalt: faceCentred([0, 0.5], [0, 1]),
  zincblende: faceCentred([0, 0.25], [0, 1]),
  fluorite: faceCentred([0, 0.25, 0.75], [0, 1, 1]),
  cscl: { cell: CUBE, basis: [ZERO, BODY], kinds: [0, 1] },
  cu3au: { cell: CUBE, basis: [ZERO, ...FACES], kinds: [1, 0, 0, 0] },
} as const satisfies Record<string, Lattice>;

/** The point with these fractions of the cell's vectors. */
export function pointIn(cell: Box, [a, b, c]: Vec3): Vec3 {
  return [
    a * cell[0] + b * cell[3] + c * cell[6],
    a * cell[1] + b * cell[4] + c * cell[7],
    a * cell[2] + b * cell[5] + c * cell[8],
  ];
}

/** Each of the cell's vectors times its own factor. */
export function stretched(cell: Box, factors: readonly number[]): Box {
  return cell.map((value, i) => value * factors[Math.floor(i / 3)]);
}

export function scaledLattice(lattice: Lattice, factor: number): Lattice {
  return { ...lattice, cell: lattice.cell.map((value) => value * factor) };
}

/** From the first site to its nearest neighbour. */
export function nearestDistance({ cell, basis }: Lattice): number {
  const images = [0, -1].flatMap((a) => [0, -1].flatMap((b) => [0, -1].map((c): Vec3 => [a, b, c])));
  const others = basis.slice(1).flatMap((site) => images.map((image) => add(subtract(site, basis[0]), image)));
  return Math.min(...[...latticeVectors(cell), ...others.map((site) => pointIn(cell, site))].map(norm));
}

export function requireRoomFor(sites: number): void {
  if (sites > LIMITS.objects) {
    throw new UsageError(`the lattice would have ${Math.ceil(sites)} sites`, `The limit is ${LIMITS.objects}.`);
  }
  requireMemory({ objects: SITE_BYTES * sites, arrays: FILE_BYTES * sites }, `a lattice of ${Math.ceil(sites)} sites`);
}

/** The sites of a block of cells that is centred on the origin. With even counts, a cell's corner lies at the origin. */
export function latticeSites({ cell, basis, kinds }: Lattice, [nx, ny, nz]: Vec3): Site[] {
  const sites: Site[] = [];
  for (let n = 0; n < nx * ny * nz; n++) {
    const corner: Vec3 = [(n % nx) - nx / 2, (Math.floor(n / nx) % ny) - ny / 2, Math.floor(n / (nx * ny)) - nz / 2];
    for (const [k, site] of basis.entries())
      sites.push({ at: pointIn(cell, add(corner, site)), kind: kinds?.[k] ?? 0 });
  }
  return sites;
}
