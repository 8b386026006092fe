import { CellGrid, GridShape, Machine, NeighbourList, openedBox } from "@simpipe/compute";
import { type Header, norm, subtract, vectorAt } from "@simpipe/core";
import { bondReach, visibleBonds } from "@simpipe/io";
import type { Cast } from "./cast.ts";
import { formsBonds } from "./elements.ts";
import { isChemical } from "./sizes.ts";

/** Pairs of the points that are closer than the sum of their reaches. A NaN reach takes a point out. */
function closePairFinder(): (positions: Float64Array, reach: Float64Array) => number[] {
  const machine = new Machine();
  const shape = new GridShape(machine.heap);
  const grid = new CellGrid(machine, shape);
  const list = new NeighbourList(machine);
  let stored = machine.heap.f64(0);
  return (positions, reach) => {
    const longest = 2 * reach.reduce((most, each) => Math.max(most, each || 0), 0);
    if (longest === 0) return [];
    stored = machine.heap.grown(stored, positions.length);
    stored.set(positions);
    shape.fit(openedBox(positions, longest), longest, reach.length);
    grid.sort(stored, reach.length);
    list.build(grid);
    const pairs: number[] = [];
    for (let row = 0; row < reach.length; row++) {
      for (let k = list.spans[2 * row]; k < list.spans[2 * row + 1]; k++) {
        const [i, j] = [grid.order[row], grid.order[list.entries[k]]];
        if (norm(subtract(vectorAt(positions, i), vectorAt(positions, j))) < reach[i] + reach[j]) pairs.push(i, j);
      }
    }
    return pairs;
  };
}

/** Gives bonds as pairs of places in the cast: the topology's, or, where a format has none, by distance. */
export function bondFinder(header: Header): (cast: Cast, positions: Float64Array) => readonly number[] {
  const { components, atomTypes } = header.topology;
  if (components.length) {
    let last: { cast: Cast; pairs: number[] } | undefined;
    return (cast) => {
      if (last?.cast !== cast) last = { cast, pairs: visibleBonds(cast.all, cast.shown) };
      return last.pairs;
    };
  }
  const closePairs = closePairFinder();
  return ({ all, shown }, positions) => {
    const reach = atomTypes.map((type) =>
      isChemical(header, type) && formsBonds(type.element) ? bondReach(type.element) : Number.NaN,
    );
    return closePairs(
      positions,
      Float64Array.from(shown, (index) => reach[all.kind[index]]),
    );
  };
}
