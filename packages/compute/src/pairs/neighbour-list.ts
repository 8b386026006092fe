import { sum } from "@simpipe/core";
import { MOST_LANES } from "../code/index.ts";
import type { Heap, HeapArray } from "../heap.ts";
import type { Kernel, KernelPool } from "../kernel-pool.ts";
import type { CellGrid } from "./cell-grid.ts";
import { generateScan, Part } from "./scan.ts";

const LINE_BYTES = 64;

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
  /** For each of the caller's row points and column points, a group within which no pair is listed, or −1. */
  readonly groups?: readonly [rows: Int32Array, columns: Int32Array];
  /** In place of the shape's, and no larger. */
  readonly reach?: number;
  /** Only these sorted rows, to bound the memory. */
  readonly firstRow?: number;
  readonly endRow?: number;
}

/**
 * For each sorted point i of one grid, the sorted points of another (or the same) within the shape's reach:
 * `entries[spans[2 i]]` up to `entries[spans[2 i + 1]]`. A few may lie beyond the reach, and none within is missed.
 * Each list starts at a multiple of 4. A vector that reaches past its end still holds numbers of columns.
 */
export class NeighbourList {
  entries: Int32Array;
  spans: Int32Array;
  private readonly pool: KernelPool;
  private readonly kernels: Record<"planBlocks" | "dropExclusions" | "dropWithinGroups", Kernel>;
  /** What `planBlocks` leaves for the scan. */
  private readonly plans: Int32Array;
  private readonly limit: Float32Array;
  private blocks: Int32Array;
  private skips: Int32Array;
  private runs: Uint8Array;
  private scratch: Uint8Array;

  constructor(pool: KernelPool) {
    const { heap, threads } = pool;
    this.pool = pool;
    this.kernels = pool.load("pairs");
    this.limit = heap.f32(1);
    this.plans = heap.i32(Part.words * threads);
    [this.entries, this.spans, this.blocks, this.skips] = [0, 1, 2, 3].map(() => heap.i32(0));
    [this.runs, this.scratch] = [0, 1].map(() => heap.u8(0));
  }

  build(rows: CellGrid, columns: CellGrid = rows, options: SearchOptions = {}): void {
    const { half = rows === columns, exclusions, groups, firstRow = 0, endRow = rows.count } = options;
    const { heap } = this.pool;
    this.spans = heap.grown(this.spans, 2 * rows.count);
    this.skips = heap.grown(this.skips, rows.count);
    this.blocks = heap.grown(this.blocks, 4 * (endRow - firstRow));
    const range = [rows.descriptor, firstRow, endRow, columns.descriptor];
    for (;;) {
      const runBytes = this.shareOf(this.runs);
      const planned = [this.plans, this.blocks, this.skips, this.runs, runBytes];
      const needed = Math.max(...this.kernels.planBlocks(rows.shape.descriptor, ...range, half, ...planned));
      if (needed === 0) break;
      this.runs = this.larger(this.runs, needed);
    }
    this.limit[0] = rows.shape.limitFor(options.reach);
    this.scan(rows, columns, endRow - firstRow);
    if (exclusions)
      this.kernels.dropExclusions(...range, exclusions.setOfPoint, exclusions.sets, this.spans, this.entries);
    if (groups) this.kernels.dropWithinGroups(...range, ...groups, this.spans, this.entries);
  }

  /** At least the pairs that the last build found: it counts those that were excluded, and up to three more for a row. */
  get size(): number {
    let entries = 0;
    for (let at = 0; at < this.plans.length; at += Part.words) entries += this.plans[at + Part.entriesUsed];
    return entries;
  }

  private scan(rows: CellGrid, columns: CellGrid, rowCount: number): void {
    const { pool, plans } = this;
    const { shape } = rows;
    const parts = Array.from({ length: pool.threads }, (_, part) => plans.subarray(Part.words * part));
    const mostCandidates = Math.max(...parts.map((plan) => plan[Part.mostCandidates]));
    const room = LINE_BYTES * Math.ceil((4 * (mostCandidates + 2 * MOST_LANES)) / LINE_BYTES);
    this.scratch = pool.heap.grown(this.scratch, 4 * room * pool.threads);
    const scan = pool.generated(`scan ${shape.isSkewed}`, () => generateScan(pool, shape.isSkewed));
    const inputs = [shape.descriptor, rows.descriptor, columns.descriptor, plans, this.skips, this.scratch, room];
    for (let needed = 2 * room; ; ) {
      if (this.shareOf(this.entries) < needed) this.entries = this.larger(this.entries, needed);
      const capacity = this.shareOf(this.entries);
      scan(...inputs, this.spans, this.entries, capacity, this.limit);
      if (sum(parts.map((plan) => plan[Part.rowsListed])) === rowCount) return;
      const perRow = Math.max(...parts.map((plan) => plan[Part.entriesUsed] / Math.max(1, plan[Part.rowsListed])));
      // An estimate from the first few rows may be far too high, so grow by steps.
      const estimate = 4 * perRow * (rowCount / pool.threads + 1) + room;
      needed = Math.max(capacity + LINE_BYTES, Math.min(estimate, 64 * capacity));
    }
  }

  /** The bytes of an array that each part has to itself. */
  private shareOf({ byteLength }: HeapArray): number {
    return LINE_BYTES * Math.floor(byteLength / this.pool.threads / LINE_BYTES);
  }

  /** One in its place, with more than `bytes` for each part. What it held is lost. */
  private larger<T extends HeapArray>(array: T, bytes: number): T {
    const { heap, threads } = this.pool;
    return heap.replaced(
      array,
      (LINE_BYTES * Math.ceil((1.15 * bytes) / LINE_BYTES) * threads) / array.BYTES_PER_ELEMENT,
    );
  }
}
