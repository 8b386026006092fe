import { CellGrid, GridShape, KernelPool, NeighbourList, openedBox } from "@simpipe/compute";
import { bondReach, type Header, kindOf, maskOf, norm, subtract, vectorAt } from "@simpipe/core";
import { bondsAmong } from "@simpipe/io";
import type { Shot } from "./quantities.ts";
import { isBondFormer } from "./sizes.ts";
import type { VisibleAtoms } from "./visible-atoms.ts";

/** Up to this many atoms, trying every pair is quicker than starting the kernels. */
const MOST_ATOMS_PAIRWISE = 400;

/** Gives the pairs of points that are closer than the sum of their reaches. A NaN reach takes a point out. */
type PairFinder = (positions: Float64Array, reach: Float64Array) => number[];

function areClose(positions: Float64Array, reach: Float64Array, i: number, j: number): boolean {
  return norm(subtract(vectorAt(positions, i), vectorAt(positions, j))) < reach[i] + reach[j];
}

const tryAllPairs: PairFinder = (positions, reach) => {
  const pairs: number[] = [];
  for (let i = 0; i < reach.length; i++)
    for (let j = 0; j < i; j++) if (areClose(positions, reach, i, j)) pairs.push(i, j);
  return pairs;
};

function cellListFinder(): PairFinder {
  const pool = new KernelPool();
  const shape = new GridShape(pool.heap);
  const grid = new CellGrid(pool, shape);
  const list = new NeighbourList(pool);
  let stored = pool.heap.f64(0);
  return (positions, reach) => {
    const longest = 2 * reach.reduce((most, each) => Math.max(most, each || 0), 0);
    if (longest === 0) return [];
    stored = pool.heap.grown(stored, positions.length);
    stored.set(positions);
    shape.fit(openedBox(positions, longest), longest, reach.length);
    grid.sort(stored, reach.length);
    list.build(grid);
    const pairs: number[] = [];
    for (let row = 0; row < reach.length; row++) {
      for (let k = list.spans[2 * row]; k < list.spans[2 * row + 1]; k++) {
        const i = grid.order[row];
        const j = grid.order[list.entries[k]];
        if (areClose(positions, reach, i, j)) pairs.push(i, j);
      }
    }
    return pairs;
  };
}

/** Gives bonds as pairs of places in the visible atoms. Where the source lists none, `guesses` finds them by distance. */
export function bondFinder(header: Header, guesses: boolean): (shot: Shot) => ArrayLike<number> {
  const { components, hierarchy } = header.topology;
  let listed: { visible: VisibleAtoms; pairs: Int32Array } | undefined;
  let byCells: PairFinder | undefined;

  function guessed({ visible: { all, shown }, positions }: Shot): number[] {
    const reach = all.topology.atomTypes.map((type) =>
      isBondFormer(header, type) ? bondReach(type.element) : Number.NaN,
    );
    if (!guesses || reach.every(Number.isNaN)) return [];
    const reaches = Float64Array.from(shown, (index) => reach[kindOf(all, index).atomType]);
    if (shown.length <= MOST_ATOMS_PAIRWISE) return tryAllPairs(positions, reaches);
    byCells ??= cellListFinder();
    return byCells(positions, reaches);
  }

  return (shot) => {
    const { frame, visible } = shot;
    if (components.length === 0 && !frame.columns.links) return guessed(shot);
    if (listed?.visible !== visible || frame.columns.links)
      listed = { visible, pairs: bondsAmong(visible.all, frame, visible.shown) };
    if (!hierarchy) return listed.pairs;
    // A PDB file lists the bonds of its ligands at most.
    const isListed = maskOf(visible.shown.length, listed.pairs);
    const others = guessed(shot).filter((end, k, ends) => !isListed[end] || !isListed[ends[k ^ 1]]);
    return [...listed.pairs, ...others];
  };
}
