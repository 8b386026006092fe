import { type Box, boxVolume, boxWidths } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";
import { sortIntoCells, workspace } from "./grids.ts";
import type { Pairs } from "./stages.ts";

/** Scratch for the kernel: see grid.as.ts, one-image.as.ts and distances.kernel.as.ts. */
const RUNS_BYTES = 4096;
const LIST_BYTES = 102_400;
const BATCH_LENGTH = 1024;
/** The points of a cell share the work of finding neighbours, so cells pay at this many times the usual size. */
const CELL_SCALE = 8;
/** The kernel counts in 32 bits, and apart for each SIMD lane. */
const LANES = 4;
const PAIRS_PER_CALL = 2 ** 31 - 1;

/** A large cell holds about so many points. */
const POINTS_PER_CELL = 64;

/** A box so narrow that a large cell's points see different images, yet wide enough for small cells to rule pairs out. */
function isCramped(box: Box | null, reach: number, points: number): boolean {
  if (!box) return false;
  const narrowest = Math.min(...boxWidths(box));
  const side = Math.cbrt((POINTS_PER_CELL * boxVolume(box)) / points);
  return reach + Math.min(side, reach) > narrowest / 2 && reach < 0.4 * narrowest;
}

/** How many of `pairs` lie in each of `bins` bins of this width. The domain must allow their reach. */
export function countDistances(snapshot: Snapshot, pairs: Pairs, width: number, bins: number): Float64Array {
  const { pool, shape } = workspace();
  const { heap } = pool;
  const kernel = pool.load<"countDistances">("distances").countDistances;
  const totals = new Float64Array(bins);
  const scratch = [
    heap.i32(LANES * (bins + 1)),
    heap.u8(RUNS_BYTES),
    heap.u8(LIST_BYTES),
    heap.f32(BATCH_LENGTH + pairs.second.length + 8),
  ];
  const [counts] = scratch;
  const molecules = pairs.betweenMolecules ? snapshot.all.molecule : undefined;
  for (const { rows, columns, mutual } of pairs.stages) {
    if (rows.length === 0 || columns.length === 0) continue;
    const [from, to] = sortIntoCells(snapshot, rows, columns, width * bins, {
      labelOf: molecules,
      cellScale: molecules || isCramped(snapshot.frame.box, width * bins, columns.length) ? 1 : CELL_SCALE,
    });
    const batch = Math.floor(PAIRS_PER_CALL / columns.length);
    for (let firstRow = 0; firstRow < rows.length; firstRow += batch) {
      const endRow = Math.min(rows.length, firstRow + batch);
      const grids = [shape.descriptor, from.grid.descriptor, firstRow, endRow, to.grid.descriptor];
      kernel.alone(...grids, pairs.betweenMolecules, width * bins, bins, ...scratch);
      for (let k = 0; k < LANES * bins; k++) totals[Math.floor(k / LANES)] += mutual ? 2 * counts[k] : counts[k];
      counts.fill(0);
    }
  }
  for (const array of scratch) heap.release(array);
  return totals;
}
