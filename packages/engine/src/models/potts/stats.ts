// A frame's stats. The energies are summed afresh over the lattice, and owe nothing to the kernels' increments.
import { sum } from "@simpipe/core";
import { MEDIUM, WALL } from "./kernel/layout.as.ts";
import type { Lattice } from "./lattice.ts";
import type { PottsState } from "./rules.ts";

/**
 * For types a and b, at a·types + b: the weights of the pairs of a site of a cell of type a and a neighbour of type b
 * in another group. Two cells' pair is met from both sides, and so counts half each time.
 */
function pairSums(lattice: Lattice, offsets: Int32Array, weights: Float64Array, groups: Int32Array): Float64Array {
  const { grid, owners, cells, rules } = lattice;
  const { types } = cells;
  const count = rules.types.length;
  const sums = new Float64Array(count * count);
  for (const start of grid.rowStarts) {
    for (let site = start, end = start + grid.size[0]; site < end; site++) {
      const slot = owners[site];
      if (slot === MEDIUM) continue;
      const row = types[slot] * count;
      for (let k = 0; k < offsets.length; k++) {
        const other = owners[site + offsets[k]];
        if (other !== WALL && groups[other] !== groups[slot]) sums[row + types[other]] += weights[k];
      }
    }
  }
  return sums.map((weight, pair) => (pair % count === 0 ? weight : weight / 2));
}

/** In faces between different owners. */
function boundaries(lattice: Lattice): Record<string, number> {
  const { grid, cells, rules } = lattice;
  const ones = new Float64Array(grid.faceOffsets.length).fill(1);
  const faces = pairSums(lattice, grid.faceOffsets, ones, Int32Array.from(cells.bySlot.keys()));
  const count = rules.types.length;
  const mediumBoundary = sum(rules.types.map((_, type) => faces[type * count]));
  const homotypicBoundary = sum(rules.types.map((_, type) => faces[type * count + type]));
  const heterotypicBoundary = sum(faces) - mediumBoundary - homotypicBoundary;
  return { heterotypicBoundary, homotypicBoundary, mediumBoundary };
}

function statOf(term: string): string {
  return `${term.charAt(0).toLowerCase()}${term.slice(1)}Energy`;
}

function energies(lattice: Lattice): Record<string, number> {
  const { cells, rules, tables, terms } = lattice;
  const all = cells.all();
  const sums = pairSums(lattice, tables.contactOffsets, tables.contactWeights, cells.clusters);
  const { scale } = rules.surface;
  const totals: Record<string, number> = {
    contactEnergy: sum(rules.contact?.energies.flat().map((energy, pair) => energy * sums[pair]) ?? []),
    volumeEnergy: sum(all.map((cell) => cell.lambdaVolume * (cell.volume - cell.targetVolume) ** 2)),
    surfaceEnergy: sum(all.map((cell) => cell.lambdaSurface * (scale * cell.surface - cell.targetSurface) ** 2)),
  };
  for (const { name, replaces } of terms) if (replaces) totals[statOf(name)] = 0;
  for (const { name, total } of terms) {
    const stat = statOf(name);
    if (total) totals[stat] = (totals[stat] ?? 0) + total();
  }
  return totals;
}

export function statsOf({ lattice, fields }: PottsState): Record<string, number> {
  const all = lattice.cells.all();
  const totals = energies(lattice);
  const counts = lattice.rules.types.map(() => 0);
  for (const { typeIndex } of all) counts[typeIndex]++;
  return {
    cells: all.length,
    energy: sum(Object.values(totals)),
    meanVolume: sum(all.map((cell) => cell.volume)) / (all.length || 1),
    meanSurface: sum(all.map((cell) => cell.surface)) / (all.length || 1),
    ...boundaries(lattice),
    ...totals,
    ...(Object.keys(lattice.rules.links).length ? { links: lattice.links.byId.size } : {}),
    temperature: lattice.temperature,
    ...Object.fromEntries(lattice.rules.types.map(({ name }, type) => [`cells.${name}`, counts[type]]).slice(1)),
    ...Object.fromEntries(fields.all.map((field) => [`total.${field.name}`, field.total()])),
  };
}
