// The sites of a solid, and how they are shared out among the kinds of molecule.
import { type Box, norm, type Quaternion, type Random, sum, type Vec3 } from "@simpipe/core";
import { shuffled } from "./arrangement.ts";
import { type Lattice, latticeSites, requireRoomFor, type Site, stretched } from "./lattices.ts";

export interface Solid<Own extends Site = Site> {
  readonly box: Box;
  readonly sites: readonly Own[];
  /** How the lattice has been turned, and so each molecule on it. */
  readonly turn?: Quaternion;
}

/** Of the sites between two distances from the centre, in Å. */
export interface Vacancies {
  readonly percent: number;
  readonly inner: number;
  readonly outer: number;
}

export function crystalOf(lattice: Lattice, cells: Vec3): Solid {
  requireRoomFor(cells[0] * cells[1] * cells[2] * lattice.basis.length);
  return { box: stretched(lattice.cell, cells), sites: latticeSites(lattice, cells) };
}

export function withVacancies<Own extends Site>(
  sites: readonly Own[],
  { percent, inner, outer }: Vacancies,
  random: Random,
): Own[] {
  const within = sites.filter(({ at }) => norm(at) >= inner && norm(at) <= outer);
  const vacant = new Set(shuffled(within, random).slice(0, Math.round((within.length * percent) / 100)));
  return sites.filter((site) => !vacant.has(site));
}

/** A random alloy, with the kinds in the proportions of `shares`. */
export function dealtAtRandom(sites: readonly Site[], shares: readonly number[], random: Random): Site[][] {
  const all = shares.length > 1 ? shuffled([...sites], random) : sites;
  const start = (kind: number): number => Math.round((all.length * sum(shares.slice(0, kind))) / sum(shares));
  return shares.map((_, kind) => all.slice(start(kind), start(kind + 1)));
}
