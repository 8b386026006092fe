// Energies of pairs of neighbouring sites that depend on the two cells themselves.
import { norm } from "@simpipe/core";
import { type Grid, neighbourhood } from "../grid.ts";
import { MEDIUM, WALL } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import type { ContactRule } from "../lattice-rules.ts";
import type { LatticeCopy, Term } from "../term.ts";

export type PairRange = Pick<ContactRule, "range" | "weighted">;
/** Of two different slots. Only the second may be the medium's. */
export type PairEnergy = (slot: number, other: number) => number;

interface Stencil {
  readonly offsets: Int32Array;
  readonly weights: readonly number[];
}

export function pairStencil(grid: Grid, { range, weighted }: PairRange): Stencil {
  const steps = neighbourhood(grid, range);
  return { offsets: grid.offsets(steps), weights: steps.map((step) => (weighted ? 1 / norm(step) : 1)) };
}

/** Two cells' pair is met from both sides, and so counts half each time. */
export function sumOverPairs({ grid, owners }: Lattice, { offsets, weights }: Stencil, energyOf: PairEnergy): number {
  let total = 0;
  grid.forEachSite((site) => {
    const slot = owners[site];
    for (let k = 0; slot !== MEDIUM && k < offsets.length; k++) {
      const other = owners[site + offsets[k]];
      if (other !== slot && other !== WALL) total += weights[k] * energyOf(slot, other) * (other === MEDIUM ? 1 : 0.5);
    }
  });
  return total;
}

/** Cells of one cluster have no energy with each other. */
export function pairTerm(lattice: Lattice, name: string, range: PairRange, energyOf: PairEnergy): Term {
  const { grid, owners, cells } = lattice;
  const stencil = pairStencil(grid, range);
  const { offsets, weights } = stencil;
  const between: PairEnergy = (slot, other) => {
    if (cells.clusters[slot] === cells.clusters[other]) return 0;
    return slot === MEDIUM ? energyOf(other, slot) : energyOf(slot, other);
  };
  const change = ({ source, target }: LatticeCopy): number => {
    let sum = 0;
    // Neighbours in a row mostly have one owner.
    let last = WALL;
    let difference = 0;
    for (let k = 0; k < offsets.length; k++) {
      const other = owners[target + offsets[k]];
      if (other === WALL) continue;
      if (other !== last) difference = between(owners[source], other) - between(owners[target], other);
      last = other;
      sum += weights[k] * difference;
    }
    return sum;
  };
  return { name, change, total: () => sumOverPairs(lattice, stencil, between) };
}
