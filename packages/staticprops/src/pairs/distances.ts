import type { Snapshot } from "../snapshot.ts";
import { sortIntoCells, workspace } from "./grids.ts";
import type { Pairs } from "./stages.ts";

/** Scratch for the kernel: see RUNS_BYTES in grid.as.ts and BATCH_BYTES in distances.kernel.as.ts. */
const [RUNS_BYTES, BATCH_LENGTH] = [4096, 1024];
/** Single precision is good to a few parts in 10⁷. This puts a distance that lies on a bin's edge into the upper bin. */
const ONTO_UPPER_BIN = 1 + 4e-7;
/** The kernel counts in 32 bits. */
const PAIRS_PER_CALL = 2 ** 31 - 1;

/** How many of `pairs` lie in each of `bins` bins of this width. The domain must allow their reach. */
export function countDistances(snapshot: Snapshot, pairs: Pairs, width: number, bins: number): Float64Array {
  const { machine, shape } = workspace();
  const { heap } = machine;
  const kernel = machine.load<"countDistances">("distances").countDistances;
  const totals = new Float64Array(bins);
  const scratch = [heap.i32(bins + 1), heap.u8(RUNS_BYTES), heap.f32(BATCH_LENGTH + pairs.second.length + 4)];
  const [counts] = scratch;
  const molecules = pairs.betweenMolecules ? snapshot.all.molecule : undefined;
  for (const { rows, columns, mutual } of pairs.stages) {
    if (rows.length === 0 || columns.length === 0) continue;
    const [from, to] = sortIntoCells(snapshot, rows, columns, width * bins, molecules);
    const batch = Math.floor(PAIRS_PER_CALL / columns.length);
    for (let firstRow = 0; firstRow < rows.length; firstRow += batch) {
      const endRow = Math.min(rows.length, firstRow + batch);
      const grids = [shape.descriptor, from.grid.descriptor, firstRow, endRow, to.grid.descriptor];
      kernel.alone(...grids, pairs.betweenMolecules, ONTO_UPPER_BIN / width, bins, ...scratch);
      for (let bin = 0; bin < bins; bin++) totals[bin] += mutual ? 2 * counts[bin] : counts[bin];
      counts.fill(0);
    }
  }
  for (const array of scratch) heap.release(array);
  return totals;
}
