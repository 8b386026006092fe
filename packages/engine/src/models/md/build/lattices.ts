import { type Vec3, ZERO } from "@simpipe/core";

/** A rectangular cell. */
export interface Lattice {
  /** Its edges, in lattice constants. */
  readonly edges: Vec3;
  /** Its sites, as fractions of the edges. */
  readonly basis: readonly Vec3[];
}

/** What a site takes of V8's heap, in the lists that a structure is made from. */
export const SITE_BYTES = 130;

const CUBE: Vec3 = [1, 1, 1];

export const LATTICES = {
  sc: { edges: CUBE, basis: [ZERO] },
  bcc: { edges: CUBE, basis: [ZERO, [0.5, 0.5, 0.5]] },
  fcc: { edges: CUBE, basis: [ZERO, [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]] },
  /** With the ideal c/a. */
  hcp: {
    edges: [1, Math.sqrt(3), Math.sqrt(8 / 3)],
    basis: [ZERO, [0.5, 0.5, 0], [0.5, 1 / 6, 0.5], [0, 2 / 3, 0.5]],
  },
} as const satisfies Record<string, Lattice>;

export type LatticeName = keyof typeof LATTICES;

export function timesEach(a: Vec3, b: Vec3): Vec3 {
  return [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
}

/** The distance between nearest neighbours, in a cell with these edges. */
export function nearestDistance({ basis }: Lattice, edges: Vec3): number {
  const toImage = (site: Vec3): number => Math.hypot(...site.map((f, axis) => Math.min(f, 1 - f) * edges[axis]));
  return Math.min(...edges, ...basis.slice(1).map(toImage));
}

/** The sites of a block of cells that is centred on the origin. With even counts, one lies at the origin. */
export function latticeSites({ basis }: Lattice, cells: Vec3, edges: Vec3): Vec3[] {
  const sites: Vec3[] = [];
  const [nx, ny, nz] = cells;
  for (let cell = 0; cell < nx * ny * nz; cell++) {
    const corner = [(cell % nx) - nx / 2, (Math.floor(cell / nx) % ny) - ny / 2, Math.floor(cell / (nx * ny)) - nz / 2];
    for (const [x, y, z] of basis) sites.push(timesEach([corner[0] + x, corner[1] + y, corner[2] + z], edges));
  }
  return sites;
}
