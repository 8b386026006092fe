// AssemblyScript: a histogram of pair distances. `forEachPair` in visit.ts is its scalar reference.
import { i32At } from "../../../compute/src/memory.as";
import { CELL, CELL_START, collectRuns, fieldOf } from "../../../compute/src/pairs/grid.as";
import { appendSquares } from "./any-image.as";
import { appendListedSquares, listCellAndNeighbours, seeOneImage } from "./one-image.as";

/** Squared distances wait until there are this many bytes of them, so that the loop over them is long. */
const BATCH_BYTES: usize = 4096;
/** Single precision is good to about this share of the reach. Adding it puts a distance on an edge in the upper bin. */
const ROUNDING: f32 = 4e-7;

/** Adds one at each of four different addresses. Loading all four first keeps the processor from guessing at overlaps. */
function incrementEach(addresses: v128): void {
  const at0 = usize(i32x4.extract_lane(addresses, 0));
  const at1 = usize(i32x4.extract_lane(addresses, 1));
  const at2 = usize(i32x4.extract_lane(addresses, 2));
  const at3 = usize(i32x4.extract_lane(addresses, 3));
  const count0 = load<i32>(at0);
  const count1 = load<i32>(at1);
  const count2 = load<i32>(at2);
  const count3 = load<i32>(at3);
  store<i32>(at0, count0 + 1);
  store<i32>(at1, count1 + 1);
  store<i32>(at2, count2 + 1);
  store<i32>(at3, count3 + 1);
}

/**
 * Counts each squared distance in its bin, and whatever lies beyond the last in one more. A bin has a count for each
 * lane, so that an increment seldom waits for the one before. Returns `start`.
 */
function countSquares(start: usize, end: usize, reach: f32, bins: i32, counts: usize): usize {
  const scale = f32x4.splat(f32(bins) / reach);
  const nudge = f32x4.splat(f32(bins) * ROUNDING);
  const overflow = f32x4.splat(f32(bins));
  const firstBin = i32x4.add(i32x4.splat(i32(counts)), i32x4(0, 4, 8, 12));
  v128.store(end, f32x4.splat(Infinity));
  // In a loop that may not run at all, V8 works the constants above out again in every turn.
  let at = start;
  do {
    const place = f32x4.pmin(f32x4.add(f32x4.mul(f32x4.sqrt(v128.load(at)), scale), nudge), overflow);
    incrementEach(i32x4.add(i32x4.shl(i32x4.trunc_sat_f32x4_s(place), 4), firstBin));
    at += 16;
  } while (at < end);
  return start;
}

/** Adds the pairs of the sorted rows [firstRow, endRow) to `counts`. `squares` has room for a batch and a whole row. */
export function countDistances(
  _part: i32,
  _parts: i32,
  shape: usize,
  rows: usize,
  firstRow: i32,
  endRow: i32,
  columns: usize,
  otherIdsOnly: bool,
  reach: f32,
  bins: i32,
  counts: usize,
  runs: usize,
  list: usize,
  squares: usize,
): void {
  const half = rows === columns;
  const limit = f32x4.splat(reach * reach);
  let out = squares;
  for (let first = firstRow, end = 0; first < endRow; first = end) {
    end = min(endRow, i32At(fieldOf(rows, CELL_START), i32At(fieldOf(rows, CELL), first) + 1));
    const runCount = collectRuns(shape, rows, end - 1, columns, half, runs);
    const isListed = !otherIdsOnly && seeOneImage(shape, rows, first, end, runs, runCount, reach);
    const listEnd = isListed ? listCellAndNeighbours(shape, rows, first, end, columns, runs, runCount, limit, list) : 0;
    for (let i = first; i < end; i++) {
      if (isListed) {
        const partners = list + (usize((half ? i + 1 : end) - first) << 2);
        out = appendListedSquares(list + (usize(i - first) << 2), partners, listEnd, limit, out);
      } else {
        const ownRuns = half ? collectRuns(shape, rows, i, columns, half, runs) : runCount;
        out = appendSquares(shape, rows, i, columns, runs, ownRuns, limit, otherIdsOnly, out);
      }
      if (out - squares >= BATCH_BYTES) out = countSquares(squares, out, reach, bins, counts);
    }
  }
  countSquares(squares, out, reach, bins, counts);
}
