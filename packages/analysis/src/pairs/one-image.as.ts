// AssemblyScript: distances from all the points of one cell. Where they all see the same image of each neighbour, the
// neighbours are put into Cartesian coordinates once, in one list, and the loop for each point is short and plain.
import { i32At } from "../../../compute/src/memory.as";
import { A, B, C, fieldOf, latticeOf, reciprocalOf } from "../../../compute/src/pairs/grid.as";
import { keepLanes, lanesBelow } from "./lanes.as";

/** A list holds its x, then its y, then its z, each this many bytes on. The odd line keeps them apart in the cache. */
const Y: usize = 32768 + 1088;
const Z: usize = 2 * Y;
const MOST_POINTS = 8192;

function longestStep(coordinates: usize, first: i32, end: i32): f64 {
  let longest: f64 = 0;
  for (let i = first + 1; i < end; i++)
    longest = max(longest, abs(f64(i32At(coordinates, i) - i32At(coordinates, first))));
  return longest / 4294967296.0;
}

/** Whether all that the rows [first, end) reach lies within half a box of the first, and fits in a list. */
export function seeOneImage(
  shape: usize,
  rows: usize,
  first: i32,
  end: i32,
  runs: usize,
  runCount: i32,
  reach: f64,
): bool {
  for (let axis = 0; axis < 3; axis++) {
    let squared: f64 = 0;
    for (let k = 3 * axis; k < 3 * axis + 3; k++) squared += reciprocalOf(shape, k) * reciprocalOf(shape, k);
    if (reach * sqrt(squared) + longestStep(fieldOf(rows, A + axis), first, end) > 0.499) return false;
  }
  let points = end - first;
  for (let run = 0; run < runCount; run++) points += i32At(runs, 2 * run + 1) - i32At(runs, 2 * run);
  return points <= MOST_POINTS;
}

function cartesian(shape: usize, axis: i32, a: v128, b: v128, c: v128): v128 {
  const inPlane = f32x4.add(f32x4.mul(a, latticeOf(shape, axis)), f32x4.mul(b, latticeOf(shape, 3 + axis)));
  return f32x4.add(inPlane, f32x4.mul(c, latticeOf(shape, 6 + axis)));
}

/** `bounds` holds the low and the high end of a box along each axis, in every lane. */
function squaredGap(bounds: usize, x: v128): v128 {
  const gap = f32x4.sub(x, f32x4.pmin(f32x4.pmax(x, v128.load(bounds)), v128.load(bounds, 16)));
  return f32x4.mul(gap, gap);
}

/** Lists the points [from, end) of a grid that lie nearer to the box `bounds` than √limit. Returns the list's new end. */
function listPoints(
  shape: usize,
  grid: usize,
  from: i32,
  end: i32,
  origin: v128,
  bounds: usize,
  limit: v128,
  list: usize,
): usize {
  const a = i32x4.splat(i32x4.extract_lane(origin, 0));
  const b = i32x4.splat(i32x4.extract_lane(origin, 1));
  const c = i32x4.splat(i32x4.extract_lane(origin, 2));
  const allA = fieldOf(grid, A);
  const allB = fieldOf(grid, B);
  const allC = fieldOf(grid, C);
  let out = list;
  let j = from;
  do {
    const at = usize(j) << 2;
    const da = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allA + at), a));
    const db = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allB + at), b));
    const dc = f32x4.convert_i32x4_s(i32x4.sub(v128.load(allC + at), c));
    const x = cartesian(shape, 0, da, db, dc);
    const y = cartesian(shape, 1, da, db, dc);
    const z = cartesian(shape, 2, da, db, dc);
    const squared = f32x4.add(f32x4.add(squaredGap(bounds, x), squaredGap(bounds + 32, y)), squaredGap(bounds + 64, z));
    const near = i32x4.bitmask(f32x4.lt(squared, limit)) & lanesBelow(end - j);
    v128.store(out, keepLanes(x, near));
    v128.store(out, keepLanes(y, near), Y);
    v128.store(out, keepLanes(z, near), Z);
    out += usize(popcnt(near)) << 2;
    j += 4;
  } while (j < end);
  return out;
}

function findBounds(list: usize, end: usize, bounds: usize): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    let low = f32x4.splat(0);
    let high = low;
    for (let at = list; at < end; at += 4) {
      low = f32x4.pmin(low, v128.load32_splat(at + axis * Y));
      high = f32x4.pmax(high, v128.load32_splat(at + axis * Y));
    }
    v128.store(bounds + 32 * axis, low);
    v128.store(bounds + 32 * axis, high, 16);
  }
}

/** Lists the rows [first, end), and after them the points of the runs that any may reach. Returns the list's end. */
export function listCellAndNeighbours(
  shape: usize,
  rows: usize,
  first: i32,
  end: i32,
  columns: usize,
  runs: usize,
  runCount: i32,
  limit: v128,
  list: usize,
): usize {
  const origin = i32x4(
    i32At(fieldOf(rows, A), first),
    i32At(fieldOf(rows, B), first),
    i32At(fieldOf(rows, C), first),
    0,
  );
  const bounds = list + 3 * Y;
  let out = listPoints(shape, rows, first, end, origin, bounds, f32x4.splat(Infinity), list);
  findBounds(list, out, bounds);
  for (let run = 0; run < runCount; run++) {
    out = listPoints(shape, columns, i32At(runs, 2 * run), i32At(runs, 2 * run + 1), origin, bounds, limit, out);
  }
  // The loop over the list reads up to seven points past its end.
  v128.store(out, f32x4.splat(Infinity));
  v128.store(out, f32x4.splat(Infinity), 16);
  return out;
}

function squaredLength(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}

/** Appends the squared distances below `limit` from the listed `point` to those in [from, end). Returns the new end. */
export function appendListedSquares(point: usize, from: usize, end: usize, limit: v128, squares: usize): usize {
  const x = v128.load32_splat(point);
  const y = v128.load32_splat(point, Y);
  const z = v128.load32_splat(point, Z);
  let out = squares;
  let at = from;
  do {
    const low = squaredLength(
      f32x4.sub(v128.load(at), x),
      f32x4.sub(v128.load(at, Y), y),
      f32x4.sub(v128.load(at, Z), z),
    );
    const high = squaredLength(
      f32x4.sub(v128.load(at, 16), x),
      f32x4.sub(v128.load(at, Y + 16), y),
      f32x4.sub(v128.load(at, Z + 16), z),
    );
    const nearLow = i32x4.bitmask(f32x4.lt(low, limit));
    const nearHigh = i32x4.bitmask(f32x4.lt(high, limit));
    v128.store(out, keepLanes(low, nearLow));
    out += usize(popcnt(nearLow)) << 2;
    v128.store(out, keepLanes(high, nearHigh));
    out += usize(popcnt(nearHigh)) << 2;
    at += 32;
  } while (at < end);
  return out;
}
