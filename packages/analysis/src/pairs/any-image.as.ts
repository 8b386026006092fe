// AssemblyScript: distances taken pair by pair in fixed point, which holds up to half the box.
import { i32At } from "../../../compute/src/memory.as";
import { A, B, C, fieldOf, ID, isSkewed, latticeOf, squaredLengths } from "../../../compute/src/pairs/grid.as";
import { keepLanes, lanesBelow } from "./lanes.as";

/** Appends the squared distances below `limit` from sorted row i to the points of the runs. Returns the new end. */
export function appendSquares(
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
      const da = i32x4.sub(v128.load(allA + at), a);
      const db = i32x4.sub(v128.load(allB + at), b);
      const dc = i32x4.sub(v128.load(allC + at), c);
      const squared = inline.always(squaredLengths(shape, skewed, ax, by, cz, da, db, dc));
      let near = i32x4.bitmask(f32x4.lt(squared, limit)) & lanesBelow(end - j);
      if (otherIdsOnly) near &= i32x4.bitmask(i32x4.ne(v128.load(fieldOf(columns, ID) + at), id));
      v128.store(out, keepLanes(squared, near));
      out += usize(popcnt(near)) << 2;
      j += 4;
    } while (j < end);
  }
  return out;
}
