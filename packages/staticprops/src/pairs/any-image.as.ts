// AssemblyScript: distances taken pair by pair in fixed point, which holds up to half the box.
import { i32At } from "../../../compute/src/memory.as";
import { A, B, C, fieldOf, ID, isSkewed, latticeOf } from "../../../compute/src/pairs/grid.as";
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
