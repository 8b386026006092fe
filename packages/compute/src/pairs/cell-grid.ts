import type { Kernel, KernelPool } from "../kernel-pool.ts";
import type { GridShape } from "./grid-shape.ts";

/** Points sorted by cell. "Sorted point i" is the caller's point `order[i]`. */
export class CellGrid {
  readonly shape: GridShape;
  /** What kernels read, through grid.as.ts. */
  readonly descriptor: Int32Array;
  count = 0;
  /** It may be longer than `count`. */
  order: Int32Array;
  private readonly pool: KernelPool;
  private readonly kernels: Record<"locate" | "sortByCell" | "arrange", Kernel>;
  private located: Int32Array;
  private cellStart: Int32Array;
  /** For each sorted point: its id, its cell and its three coordinates. */
  private sorted: Int32Array[];

  constructor(pool: KernelPool, shape: GridShape) {
    const { heap } = pool;
    this.pool = pool;
    this.shape = shape;
    this.kernels = pool.load("pairs");
    this.descriptor = heap.i32(8);
    [this.order, this.located, this.cellStart, ...this.sorted] = Array.from({ length: 8 }, () => heap.i32(0));
  }

  /**
   * Sorts the first `count` points of `positions` (in the heap, three values each, wrapped or not) by the present shape.
   * `ids` must ascend; by default a point's id is its index.
   */
  sort(positions: Float64Array, count: number, ids?: Int32Array): void {
    const { heap } = this.pool;
    this.count = count;
    this.order = heap.grown(this.order, count);
    this.located = heap.grown(this.located, 4 * count);
    this.cellStart = heap.grown(this.cellStart, this.shape.cells + 1);
    this.sorted = this.sorted.map((array) => heap.grown(array, count));
    const [id, cell, ...coordinates] = this.sorted;
    const arrays = [this.order, id, cell, this.cellStart, ...coordinates];
    this.descriptor.set([count, ...arrays.map((array) => array.byteOffset)]);
    this.kernels.locate(this.shape.descriptor, positions, count, this.located);
    this.kernels.sortByCell.alone(this.descriptor, this.shape.cells, this.located);
    this.kernels.arrange(this.descriptor, this.located, ids ?? 0);
  }
}
