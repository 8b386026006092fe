// AssemblyScript: a histogram of pair distances. `forEachPair` in visit.ts is its plain twin.
import { i32At } from "../../../compute/src/memory.as";
import { A, B, C, collectRuns, fieldOf, ID, isSkewed, latticeOf } from "../../../compute/src/pairs/grid.as";
import { keepLanes, lanesBelow } from "./lanes.as";

/** Squared distances wait until there are this many bytes of them, so that the loop over them is long. */
const BATCH_BYTES: usize = 4096;

/** Appends the squared distances below `limit` from sorted row i to the points of the runs. Returns the new end. */
function appendSquares(
  shape: usize,
  rows: usize,
  i: i32,
  columns: usize,
  runs: usize,
  runCount: i32,
  limit: v128,
  otherIdsOnly: bool,
  from: usize,
): usize {
  const a = i32x4.splat(i32At(fieldOf(rows, A), i));
  const b = i32x4.splat(i32At(fieldOf(rows, B), i));
  const c = i32x4.splat(i32At(fieldOf(rows, C), i));
  const id = i32x4.splat(i32At(fieldOf(rows, ID), i));
  const allA = fieldOf(columns, A);
  const allB = fieldOf(columns, B);
  const allC = fieldOf(columns, C);
  const skewed = isSkewed(shape);
  const ax = latticeOf(shape, 0);
  const by = latticeOf(shape, 4);
  const cz = latticeOf(shape, 8);
  const lastRun = runs + (usize(runCount) << 3);
  let out = from;
  for (let run = runs; run < lastRun; run += 8) {
    const end = load<i32>(run, 4);
    let j = load<i32>(run);
    do {
      const at = usize(j) << 2;
      const da = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allA + at), a));
      const db = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allB + at), b));
      const dc = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allC + at), c));
      let x = f32x4.mul(da, ax);
      let y = f32x4.mul(db, by);
      let z = f32x4.mul(dc, cz);
      if (skewed) {
        x = f32x4.add(x, f32x4.add(f32x4.mul(db, latticeOf(shape, 3)), f32x4.mul(dc, latticeOf(shape, 6))));
        y = f32x4.add(y, f32x4.add(f32x4.mul(da, latticeOf(shape, 1)), f32x4.mul(dc, latticeOf(shape, 7))));
        z = f32x4.add(z, f32x4.add(f32x4.mul(da, latticeOf(shape, 2)), f32x4.mul(db, latticeOf(shape, 5))));
      }
      const squared = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
      let near = i32x4.bitmask(f32x4.lt(squared, limit)) & lanesBelow(end - j);
      if (otherIdsOnly) near &= i32x4.bitmask(i32x4.ne(v128.load(fieldOf(columns, ID) + at), id));
      v128.store(out, keepLanes(squared, near));
      out += usize(popcnt(near)) << 2;
      j += 4;
    } while (j < end);
  }
  return out;
}

function increment(counts: usize, bin: i32): void {
  const at = counts + (usize(bin) << 2);
  store<i32>(at, load<i32>(at) + 1);
}

/** Counts each squared distance in its bin. Whatever lies beyond the last goes in one more. */
function countSquares(start: usize, end: usize, binsPerLength: f32, bins: i32, counts: usize): void {
  const scale = f32x4.splat(binsPerLength);
  const overflow = f32x4.splat(f32(bins));
  v128.store(end, f32x4.splat(Infinity));
  for (let at = start; at < end; at += 16) {
    const place = f32x4.pmin(f32x4.mul(f32x4.sqrt(v128.load(at)), scale), overflow);
    const bin = i32x4.trunc_sat_f32x4_s(place);
    increment(counts, i32x4.extract_lane(bin, 0));
    increment(counts, i32x4.extract_lane(bin, 1));
    increment(counts, i32x4.extract_lane(bin, 2));
    increment(counts, i32x4.extract_lane(bin, 3));
  }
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
  binsPerLength: f32,
  bins: i32,
  counts: usize,
  runs: usize,
  squares: usize,
): void {
  const reach = f32(bins) / binsPerLength;
  const limit = f32x4.splat(reach * reach);
  let end = squares;
  for (let i = firstRow; i < endRow; i++) {
    const runCount = collectRuns(shape, rows, i, columns, rows === columns, runs);
    end = appendSquares(shape, rows, i, columns, runs, runCount, limit, otherIdsOnly, end);
    if (end - squares < BATCH_BYTES && i + 1 < endRow) continue;
    countSquares(squares, end, binsPerLength, bins, counts);
    end = squares;
  }
}
