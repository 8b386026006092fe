// AssemblyScript: sorting points into cells, and the steps before and after the scan that lists their neighbours.
import { f64At, i32At, setI32, shareStart } from "../memory.as";
import {
  A,
  addRun,
  B,
  C,
  CELL,
  CELL_START,
  COUNT,
  cellsAlong,
  collectRunsAround,
  fieldOf,
  firstLater,
  foldsAlong,
  ID,
  ORDER,
  RUNS_BYTES,
  rangeAlongA,
  reciprocalOf,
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
      cell = cell * cells + i32((u64(u32(fixed * foldsAlong(shape, axis))) * u64(cells)) >> 32);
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

/** A block takes in further cells until it has this many rows. More share the copying, but each scans more in vain. */
const ROWS_PER_BLOCK = 6;

function endOfBlock(shape: usize, rows: usize, first: i32, last: i32): i32 {
  const cells = fieldOf(rows, CELL);
  const cell = i32At(cells, first);
  const beyond = min(cell + rangeAlongA(shape) + 1, (cell / cellsAlong(shape, 0) + 1) * cellsAlong(shape, 0));
  let end = first;
  do end = i32At(fieldOf(rows, CELL_START), i32At(cells, end) + 1);
  while (end < last && end - first < ROWS_PER_BLOCK && i32At(cells, end) < beyond);
  return min(end, last);
}

/**
 * Divides this part's share of the rows from `firstRow` up to `endRow` into blocks, as scan.ts reads them. With `half`, a
 * block's own cells come first among its candidates, and `skips` says how many bytes of those each row passes over.
 * Returns 0, or if the part's stretch of `runs` is too short, about how many bytes it would take.
 */
export function planBlocks(
  part: i32,
  parts: i32,
  shape: usize,
  rows: usize,
  firstRow: i32,
  endRow: i32,
  columns: usize,
  half: bool,
  plans: usize,
  blocks: usize,
  skips: usize,
  runs: usize,
  runBytes: usize,
): f64 {
  const first = firstRow + shareStart(part, parts, endRow - firstRow);
  const last = firstRow + shareStart(part + 1, parts, endRow - firstRow);
  const plan = plans + (usize(part) << 6);
  const ownRuns = runs + usize(part) * runBytes;
  let block = blocks + (usize(first - firstRow) << 4);
  let run = ownRuns;
  let mostCandidates = 0;
  store<usize>(plan, block);
  for (let start = first, end = 0; start < last; start = end, block += 16) {
    if (run + RUNS_BYTES > ownRuns + runBytes)
      return (f64(run - ownRuns) * f64(last - first)) / f64(start - first + 1) + f64(run - ownRuns) / 8 + RUNS_BYTES;
    end = endOfBlock(shape, rows, start, last);
    const cell = i32At(fieldOf(rows, CELL), start);
    const more = i32At(fieldOf(rows, CELL), end - 1) - cell;
    const later = half ? firstLater(rows, start, columns) : 0;
    const beyond = half ? i32At(fieldOf(columns, CELL_START), cell + more + 1) : 0;
    for (let i = start; i < end; i++) setI32(skips, i, half ? (firstLater(rows, i, columns) - later) << 2 : 0);
    let count = addRun(run, 0, later, beyond);
    count += collectRunsAround(shape, cell, more, columns, half, beyond, run + (usize(count) << 3));
    let candidates = 0;
    for (let k = 0; k < count; k++) candidates += i32At(run, 2 * k + 1) - i32At(run, 2 * k);
    mostCandidates = max(mostCandidates, candidates);
    setI32(block, 0, start);
    setI32(block, 1, end);
    store<usize>(block, run, 8);
    run += usize(count) << 3;
    store<usize>(block, run, 12);
  }
  store<usize>(plan, block, 4);
  setI32(plan, 2, mostCandidates);
  return 0;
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

/** Shortens the lists of this part's share of the rows. What then follows a list is still among the columns. */
export function dropExclusions(
  part: i32,
  parts: i32,
  rows: usize,
  firstRow: i32,
  endRow: i32,
  columns: usize,
  setOfPoint: usize,
  sets: usize,
  spans: usize,
  entries: usize,
): void {
  const last = firstRow + shareStart(part + 1, parts, endRow - firstRow);
  for (let i = firstRow + shareStart(part, parts, endRow - firstRow); i < last; i++) {
    const set = i32At(setOfPoint, i32At(fieldOf(rows, ORDER), i));
    const offsets = sets + (usize(i32At(sets, set)) << 2);
    const offsetsEnd = sets + (usize(i32At(sets, set + 1)) << 2);
    if (offsets === offsetsEnd) continue;
    const start = entries + (usize(i32At(spans, 2 * i)) << 2);
    const end = entries + (usize(i32At(spans, 2 * i + 1)) << 2);
    const kept = dropExcluded(fieldOf(columns, ID), i32At(fieldOf(rows, ID), i), offsets, offsetsEnd, start, end);
    setI32(spans, 2 * i + 1, i32((kept - entries) >> 2));
  }
}

/** Likewise, of the neighbours in the row's own group. */
export function dropWithinGroups(
  part: i32,
  parts: i32,
  rows: usize,
  firstRow: i32,
  endRow: i32,
  columns: usize,
  rowGroups: usize,
  columnGroups: usize,
  spans: usize,
  entries: usize,
): void {
  const order = fieldOf(columns, ORDER);
  const last = firstRow + shareStart(part + 1, parts, endRow - firstRow);
  for (let i = firstRow + shareStart(part, parts, endRow - firstRow); i < last; i++) {
    const group = i32At(rowGroups, i32At(fieldOf(rows, ORDER), i));
    if (group < 0) continue;
    const end = i32At(spans, 2 * i + 1);
    let kept = i32At(spans, 2 * i);
    for (let entry = kept; entry < end; entry++) {
      const j = i32At(entries, entry);
      setI32(entries, kept, j);
      kept += i32(i32At(columnGroups, i32At(order, j)) !== group);
    }
    setI32(spans, 2 * i + 1, kept);
  }
}
