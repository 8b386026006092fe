import { nearImage } from "../domain.ts";
import type { Snapshot } from "../snapshot.ts";
import { sortIntoCells, workspace } from "./grids.ts";
import type { Pairs } from "./stages.ts";

/** i and j index the snapshot's StuntDoubles. (x, y, z) runs from i to j, and r is its length. */
export type PairVisitor = (i: number, j: number, x: number, y: number, z: number, r: number) => void;

/** Neighbours are listed for so many rows at a time that the list stays near this length, however long the reach. */
const LIST_ENTRIES = 1 << 20;

/**
 * Visits the pairs closer than `reach`, which the domain must allow. The pairs of one i come together, and no object
 * meets itself. If `rows` and `columns` are the same array, each pair comes once. A visitor may not start a search.
 */
export function forEachNeighbour(
  snapshot: Snapshot,
  rows: Int32Array,
  columns: Int32Array,
  reach: number,
  visit: PairVisitor,
): void {
  if (rows.length === 0 || columns.length === 0) return;
  const [from, to] = sortIntoCells(snapshot, rows, columns, reach);
  const { list } = workspace();
  const shorten = nearImage(snapshot);
  const d = new Float64Array(3);
  const { order } = to.grid;

  function visitRow(sorted: number): void {
    const { entries, spans } = list;
    const row = from.grid.order[sorted];
    for (let entry = spans[2 * sorted]; entry < spans[2 * sorted + 1]; entry++) {
      const column = order[entries[entry]];
      for (let axis = 0; axis < 3; axis++) d[axis] = to.positions[3 * column + axis] - from.positions[3 * row + axis];
      shorten(d, 0);
      const r = Math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
      if (r < reach && rows[row] !== columns[column]) visit(rows[row], columns[column], d[0], d[1], d[2], r);
    }
  }

  const batch = Math.ceil(LIST_ENTRIES / columns.length);
  for (let firstRow = 0; firstRow < rows.length; firstRow += batch) {
    const endRow = Math.min(rows.length, firstRow + batch);
    list.build(from.grid, to.grid, { firstRow, endRow });
    for (let sorted = firstRow; sorted < endRow; sorted++) visitRow(sorted);
  }
}

/** Visits each of `pairs` that is closer than `reach`, with i from the first selection and j from the second. */
export function forEachPair(snapshot: Snapshot, pairs: Pairs, reach: number, visit: PairVisitor): void {
  const { molecule } = snapshot.all;
  for (const { rows, columns, mutual } of pairs.stages) {
    const isShared = rows === columns;
    forEachNeighbour(snapshot, rows, columns, reach, (i, j, x, y, z, r) => {
      if (pairs.betweenMolecules && molecule[i] === molecule[j]) return;
      // A shared pair that counts once does so for its earlier object.
      if (!isShared || mutual || i < j) visit(i, j, x, y, z, r);
      if (isShared && (mutual || j < i)) visit(j, i, -x, -y, -z, r);
    });
  }
}
