import type { Heap } from "../heap.ts";
import type { Kernel, KernelPool } from "../kernel-pool.ts";
import type { CellGrid } from "./cell-grid.ts";

/** Scratch for each part; see grid.as.ts. */
const RUNS_BYTES = 4096;

/** Pairs to leave out, as differences of ids, so that all copies of a molecule share them. */
export interface Exclusions {
  /** For each of the caller's row points, the number of its set. */
  readonly setOfPoint: Int32Array;
  /** From `packExclusionSets`. */
  readonly sets: Int32Array;
}

/** Where each set starts, and then the sets in ascending order. */
export function packExclusionSets(heap: Heap, sets: readonly (readonly number[])[]): Int32Array {
  const starts = [sets.length + 1];
  for (const set of sets) starts.push(starts[starts.length - 1] + set.length);
  return heap.copyI32([...starts, ...sets.flatMap((set) => set.toSorted((a, b) => a - b))]);
}

export interface SearchOptions {
  /** Meet each pair from one side only. The default when rows and columns are one grid. */
  readonly half?: boolean;
  readonly exclusions?: Exclusions;
  /** Only these sorted rows, to bound the memory. */
  readonly firstRow?: number;
  readonly endRow?: number;
}

/**
 * For each sorted point i of one grid, the sorted points of another (or the same) within the shape's reach:
 * `entries[spans[2 i]]` up to `entries[spans[2 i + 1]]`. A few may lie beyond the reach, and none within is missed.
 * Each list starts on a SIMD boundary and is padded to the next with its last entry.
 */
export class NeighbourList {
  entries: Int32Array;
  spans: Int32Array;
  private readonly pool: KernelPool;
  private readonly listNeighbours: Kernel;
  private readonly scratch: Uint8Array;

  constructor(pool: KernelPool) {
    this.pool = pool;
    this.listNeighbours = pool.load<"listNeighbours">("pairs").listNeighbours;
    this.entries = pool.heap.i32(1024 * pool.threads);
    this.spans = pool.heap.i32(0);
    this.scratch = pool.heap.u8(RUNS_BYTES * pool.threads);
  }

  build(rows: CellGrid, columns: CellGrid = rows, options: SearchOptions = {}): void {
    const { half = rows === columns, exclusions, firstRow = 0, endRow = rows.count } = options;
    const { heap, threads } = this.pool;
    this.spans = heap.grown(this.spans, 2 * rows.count);
    for (;;) {
      const capacity = this.entries.length / threads;
      const needed = this.listNeighbours(
        ...[rows.shape.descriptor, rows.descriptor, firstRow, endRow, columns.descriptor, half],
        ...[exclusions?.setOfPoint ?? 0, exclusions?.sets ?? 0, this.entries, capacity, this.spans, this.scratch],
      ).reduce((most, each) => Math.max(most, each));
      if (needed === 0) return;
      // An estimate from the first few rows may be far too high, so grow by steps.
      const larger = 16 * Math.ceil((1.15 * Math.min(needed, 64 * capacity)) / 16);
      heap.release(this.entries);
      this.entries = heap.i32(larger * threads);
    }
  }
}
