// The sites of crystals and nanoparticles, shared out among the kinds of molecule.
import { type Box, LIMITS, norm, orthogonalBox, type Random, scale, sum, UsageError, type Vec3 } from "@simpipe/core";
import { requireMemory } from "@simpipe/host";
import { shuffled } from "./arrangement.ts";
import { type Lattice, latticeSites, SITE_BYTES, timesEach } from "./lattices.ts";

/** Room around a nanoparticle, in Å, so that it is out of reach of its images if the box is made periodic. */
const VACUUM = 15;

/** For each site: its state, and its text in the file. */
const FILE_BYTES = 450;

export interface Solid {
  readonly box: Box;
  /** For each kind of molecule. */
  readonly sites: readonly (readonly Vec3[])[];
}

function checkedSites(lattice: Lattice, cells: Vec3, constant: number): Vec3[] {
  const count = cells[0] * cells[1] * cells[2] * lattice.basis.length;
  if (count > LIMITS.objects)
    throw new UsageError(`the lattice would have ${count} sites`, `The limit is ${LIMITS.objects}.`);
  requireMemory({ objects: SITE_BYTES * count, arrays: FILE_BYTES * count }, `a lattice of ${count} sites`);
  return latticeSites(lattice, cells, scale(lattice.edges, constant));
}

/** A random alloy, with the kinds in the proportions of `shares`. */
export function crystalOf(
  lattice: Lattice,
  constant: number,
  cells: Vec3,
  shares: readonly number[],
  random: Random,
): Solid {
  const all = checkedSites(lattice, cells, constant);
  if (shares.length > 1) shuffled(all, random);
  const sumBefore = (kind: number): number => sum(shares.slice(0, kind));
  const start = (kind: number): number => Math.round((all.length * sumBefore(kind)) / sumBefore(shares.length));
  const box = orthogonalBox(...timesEach(cells, scale(lattice.edges, constant)));
  return { box, sites: shares.map((_, kind) => all.slice(start(kind), start(kind + 1))) };
}

/** A sphere about a site, in layers that end at the rising `radii`. */
export function nanoparticleOf(lattice: Lattice, constant: number, radii: readonly number[]): Solid {
  if (radii.some((radius, layer) => layer > 0 && radius <= radii[layer - 1])) {
    throw new UsageError(`the radii ${radii.join(", ")} do not rise`, "Name the core first, as in Au:8 Ag:12.");
  }
  const outer = radii[radii.length - 1];
  const [nx, ny, nz] = lattice.edges.map((edge) => 2 * Math.ceil(outer / (edge * constant) + 0.5));
  const all = checkedSites(lattice, [nx, ny, nz], constant);
  const sites = radii.map((radius, layer) =>
    all.filter((at) => norm(at) <= radius && norm(at) > (radii[layer - 1] ?? -1)),
  );
  const side = 2 * (outer + VACUUM);
  return { box: orthogonalBox(side, side, side), sites };
}
