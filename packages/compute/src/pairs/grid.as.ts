// AssemblyScript: reading a GridShape and a CellGrid. Kernels that visit pairs build on `collectRuns`.
//
// A coordinate is a fraction of its lattice vector in 32-bit fixed point. The difference of two wraps around by itself,
// so it is the nearest image, and it is as exact at the far corner of the box as at the origin.
import { i32At, setI32 } from "../memory.as";

export function reciprocalOf(shape: usize, index: i32): f64 {
  return load<f64>(shape + (usize(index) << 3));
}

/** Component `index` of the three lattice vectors over 2³², in every lane. */
export function latticeOf(shape: usize, index: i32): v128 {
  return v128.load32_splat(shape + (usize(index) << 2), 72);
}

export function sweepStartOf(shape: usize): f64 {
  return load<f64>(shape, 136);
}

export function cellsAlong(shape: usize, axis: i32): i32 {
  return load<i32>(shape + (usize(axis) << 2), 112);
}

/** How many cells along a the reach spans. */
export function rangeAlongA(shape: usize): i32 {
  return load<i32>(shape, 132);
}

export function foldsAlong(shape: usize, axis: i32): i32 {
  return load<i32>(shape + (usize(axis) << 2), 144);
}

export function isSkewed(shape: usize): bool {
  return load<i32>(shape, 128) !== 0;
}

/** The fields of a grid's descriptor: its count of points, and pointers to its arrays. */
export const COUNT = 0;
export const ORDER = 1;
export const ID = 2;
export const CELL = 3;
export const CELL_START = 4;
export const A = 5;
export const B = 6;
export const C = 7;

export function fieldOf(grid: usize, field: i32): usize {
  return usize(i32At(grid, field));
}

/** The low 32 bits of round(fraction × 2³²). Adding 1.5 × 2²⁰ leaves them at the end of the mantissa. */
export function toFixedPoint(fraction: f64): i32 {
  return i32(reinterpret<i64>(fraction - nearest<f64>(fraction) + 1572864.0));
}

/** `collectRuns` writes fewer bytes than this: two runs for each of 13 × 13 rows. */
export const RUNS_BYTES = 4096;
const STENCIL: usize = 160;

export function addRun(runs: usize, count: i32, start: i32, end: i32): i32 {
  setI32(runs, 2 * count, start);
  setI32(runs, 2 * count + 1, end);
  return count + i32(start < end);
}

/**
 * Writes (start, end) for each run of sorted points of `columns` that may lie within reach of sorted point i of `rows`,
 * and returns how many. With `half`, a pair is met from one of its points only, by a rule on their cells and ids that
 * holds across grids and ranks; a point never meets itself. Without, it does if it is in both grids.
 */
export function collectRuns(shape: usize, rows: usize, i: i32, columns: usize, half: bool, runs: usize): i32 {
  const later = half ? firstLater(rows, i, columns) : 0;
  return collectRunsAround(shape, i32At(fieldOf(rows, CELL), i), 0, columns, half, later, runs);
}

/** The first of the sorted columns that count as later than row i. */
export function firstLater(rows: usize, i: i32, columns: usize): i32 {
  if (rows === columns) return i + 1;
  const cell = i32At(fieldOf(rows, CELL), i);
  const id = i32At(fieldOf(rows, ID), i);
  const end = i32At(fieldOf(columns, CELL_START), cell + 1);
  let later = i32At(fieldOf(columns, CELL_START), cell);
  while (later < end && i32At(fieldOf(columns, ID), later) <= id) later++;
  return later;
}

/** The runs around a cell and the `more` cells after it. With `half`, those of its own layer start from point `later`. */
export function collectRunsAround(
  shape: usize,
  cell: i32,
  more: i32,
  columns: usize,
  half: bool,
  later: i32,
  runs: usize,
): i32 {
  const countA = cellsAlong(shape, 0);
  const countB = cellsAlong(shape, 1);
  const countC = cellsAlong(shape, 2);
  const ownRow = cell / countA;
  const ownA = cell - ownRow * countA;
  const ownC = ownRow / countB;
  const ownB = ownRow - ownC * countB;
  const cellStart = fieldOf(columns, CELL_START);
  let count = 0;
  const end = shape + STENCIL + usize(20 * load<i32>(shape, 124));
  for (let row = shape + STENCIL; row < end; row += 20) {
    const side = load<i32>(row, 16);
    if (half && side < 0) continue;
    const floor = select<i32>(later, 0, side === 0);
    const b = wrapOnce(ownB + load<i32>(row, 0), countB);
    const c = wrapOnce(ownC + load<i32>(row, 4), countC);
    const starts = cellStart + (usize((c * countB + b) * countA) << 2);
    const first = wrapOnce(ownA + load<i32>(row, 8), countA);
    const beyond = first + min(load<i32>(row, 12) + more, countA);
    count = addRun(runs, count, max(i32At(starts, first), floor), i32At(starts, min(beyond, countA)));
    if (beyond > countA) count = addRun(runs, count, max(i32At(starts, 0), floor), i32At(starts, beyond - countA));
  }
  return count;
}

function wrapOnce(cell: i32, count: i32): i32 {
  return select<i32>(cell - count, cell, cell >= count);
}

/** Four squared distances, from differences of fixed-point coordinates. The caller keeps the box's diagonal in registers. */
export function squaredLengths(
  shape: usize,
  skewed: bool,
  ax: v128,
  by: v128,
  cz: v128,
  a: v128,
  b: v128,
  c: v128,
): v128 {
  const da = f32x4.convert_i32x4_s(a);
  const db = f32x4.convert_i32x4_s(b);
  const dc = f32x4.convert_i32x4_s(c);
  let x = f32x4.mul(da, ax);
  let y = f32x4.mul(db, by);
  let z = f32x4.mul(dc, cz);
  if (skewed) {
    x = f32x4.add(x, f32x4.add(f32x4.mul(db, latticeOf(shape, 3)), f32x4.mul(dc, latticeOf(shape, 6))));
    y = f32x4.add(y, f32x4.add(f32x4.mul(da, latticeOf(shape, 1)), f32x4.mul(dc, latticeOf(shape, 7))));
    z = f32x4.add(z, f32x4.add(f32x4.mul(da, latticeOf(shape, 2)), f32x4.mul(db, latticeOf(shape, 5))));
  }
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}
