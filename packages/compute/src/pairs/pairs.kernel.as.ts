// AssemblyScript: sorting points into cells, and listing each one's neighbours.
import { f64At, i32At, setI32, shareStart } from "../memory.as";
import {
  A,
  B,
  C,
  CELL,
  CELL_START,
  COUNT,
  cellsAlong,
  collectRuns,
  fieldOf,
  ID,
  isSkewed,
  latticeOf,
  ORDER,
  RUNS_BYTES,
  reachSquaredOf,
  reciprocalOf,
  squaredLengths,
  sweepStartOf,
  toFixedPoint,
} from "./grid.as";

/** Writes (a, b, c, cell) for each point, in the order given. */
export function locate(part: i32, parts: i32, shape: usize, positions: usize, count: i32, located: usize): void {
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    const x = f64At(positions, 3 * n);
    const y = f64At(positions, 3 * n + 1);
    const z = f64At(positions, 3 * n + 2);
    let cell = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const k = 3 * axis;
      const fraction = reciprocalOf(shape, k) * x + reciprocalOf(shape, k + 1) * y + reciprocalOf(shape, k + 2) * z;
      const fixed = toFixedPoint(axis === 2 ? fraction - sweepStartOf(shape) : fraction);
      const cells = cellsAlong(shape, axis);
      cell = cell * cells + i32((u64(u32(fixed)) * u64(cells)) >> 32);
      setI32(located, 4 * n + axis, fixed);
    }
    setI32(located, 4 * n + 3, cell);
  }
}

/** A stable counting sort, on one thread. */
export function sortByCell(_part: i32, _parts: i32, grid: usize, cells: i32, located: usize): void {
  const count = i32(fieldOf(grid, COUNT));
  const order = fieldOf(grid, ORDER);
  const cellStart = fieldOf(grid, CELL_START);
  memory.fill(cellStart, 0, usize(cells + 1) << 2);
  for (let n = 0; n < count; n++) {
    const cell = i32At(located, 4 * n + 3);
    setI32(cellStart, cell, i32At(cellStart, cell) + 1);
  }
  for (let cell = 0, total = 0; cell <= cells; cell++) {
    total += i32At(cellStart, cell);
    setI32(cellStart, cell, total);
  }
  for (let n = count - 1; n >= 0; n--) {
    const cell = i32At(located, 4 * n + 3);
    const place = i32At(cellStart, cell) - 1;
    setI32(cellStart, cell, place);
    setI32(order, place, n);
  }
}

export function arrange(part: i32, parts: i32, grid: usize, located: usize, ids: usize): void {
  const count = i32(fieldOf(grid, COUNT));
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const n = i32At(fieldOf(grid, ORDER), i);
    setI32(fieldOf(grid, A), i, i32At(located, 4 * n));
    setI32(fieldOf(grid, B), i, i32At(located, 4 * n + 1));
    setI32(fieldOf(grid, C), i, i32At(located, 4 * n + 2));
    setI32(fieldOf(grid, CELL), i, i32At(located, 4 * n + 3));
    setI32(fieldOf(grid, ID), i, ids ? i32At(ids, n) : n);
  }
}

/** For each mask of four lanes, the numbers of the lanes that are set, packed to the front. */
const SET_LANES = memory.data<i32>(
  [
    0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0, 3, 0, 0, 0, 0, 3, 0,
    0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
  ],
  16,
);

/** Appends the points of the runs that lie within reach of (a, b, c), and returns the new end of the list. */
function appendNear(
  shape: usize,
  columns: usize,
  runs: usize,
  runCount: i32,
  a: v128,
  b: v128,
  c: v128,
  from: usize,
): usize {
  const allA = fieldOf(columns, A);
  const allB = fieldOf(columns, B);
  const allC = fieldOf(columns, C);
  const skewed = isSkewed(shape);
  const ax = latticeOf(shape, 0);
  const by = latticeOf(shape, 4);
  const cz = latticeOf(shape, 8);
  const reachSquared = reachSquaredOf(shape);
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
      const near = i32x4.bitmask(f32x4.lt(squared, reachSquared)) & ~(-1 << min(end - j, 4));
      v128.store(out, i32x4.add(i32x4.splat(j), v128.load(SET_LANES + (usize(near) << 4))));
      out += usize(popcnt(near)) << 2;
      j += 4;
    } while (j < end);
  }
  return out;
}

/** Removes the neighbours whose id, less `id`, is among the ascending `offsets`. Returns the new end of the list. */
function dropExcluded(ids: usize, id: i32, offsets: usize, offsetsEnd: usize, start: usize, end: usize): usize {
  const lowest = load<i32>(offsets);
  const span = u32(load<i32>(offsetsEnd - 4) - lowest);
  let out = start;
  for (let entry = start; entry < end; entry += 4) {
    const j = load<i32>(entry);
    const offset = i32At(ids, j) - id;
    if (u32(offset - lowest) <= span) {
      let listed = offsets;
      while (load<i32>(listed) < offset) listed += 4;
      if (load<i32>(listed) === offset) continue;
    }
    store<i32>(out, j);
    out += 4;
  }
  return out;
}

/**
 * Lists the neighbours of this part's share of the rows from `firstRow` up to `endRow`, in its own stretch of `entries`.
 * Returns 0, or if that is too short, about how many entries it would take.
 */
export function listNeighbours(
  part: i32,
  parts: i32,
  shape: usize,
  rows: usize,
  firstRow: i32,
  endRow: i32,
  columns: usize,
  half: bool,
  setOfPoint: usize,
  sets: usize,
  entries: usize,
  capacity: i32,
  spans: usize,
  scratch: usize,
): f64 {
  const first = firstRow + shareStart(part, parts, endRow - firstRow);
  const last = firstRow + shareStart(part + 1, parts, endRow - firstRow);
  const runs = scratch + usize(part * RUNS_BYTES);
  const base = entries + usize(part) * (usize(capacity) << 2);
  let out = base;
  for (let i = first; i < last; i++) {
    const runCount = collectRuns(shape, rows, i, columns, half, runs);
    let room = i32((out - base) >> 2) + 8;
    for (let run = 0; run < runCount; run++) room += i32At(runs, 2 * run + 1) - i32At(runs, 2 * run);
    if (room > capacity) return max<f64>(room, (f64((out - base) >> 2) * f64(last - first)) / f64(i - first + 1));

    const a = i32x4.splat(i32At(fieldOf(rows, A), i));
    const b = i32x4.splat(i32At(fieldOf(rows, B), i));
    const c = i32x4.splat(i32At(fieldOf(rows, C), i));
    let end = appendNear(shape, columns, runs, runCount, a, b, c, out);
    if (setOfPoint) {
      const set = i32At(setOfPoint, i32At(fieldOf(rows, ORDER), i));
      const offsets = sets + (usize(i32At(sets, set)) << 2);
      const offsetsEnd = sets + (usize(i32At(sets, set + 1)) << 2);
      const id = i32At(fieldOf(rows, ID), i);
      if (offsets < offsetsEnd) end = dropExcluded(fieldOf(columns, ID), id, offsets, offsetsEnd, out, end);
    }
    setI32(spans, 2 * i, i32((out - entries) >> 2));
    setI32(spans, 2 * i + 1, i32((end - entries) >> 2));
    if (end > out) v128.store(end, v128.load32_splat(end - 4));
    out += (end - out + 15) & ~15;
  }
  return 0;
}
