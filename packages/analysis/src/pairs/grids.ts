import { CellGrid, GridShape, KernelPool, NeighbourList } from "@simpipe/compute";
import { enclosingBox, withoutVoids } from "@simpipe/core";
import { spatialHeader } from "../domain.ts";
import type { Snapshot } from "../snapshot.ts";

/** The memory for pair searches. Each thread has its own, which serves frame after frame. */
class Workspace {
  readonly pool = new KernelPool(1);
  readonly shape = new GridShape(this.pool.heap);
  readonly grids = [new CellGrid(this.pool, this.shape), new CellGrid(this.pool, this.shape)];
  readonly list = new NeighbourList(this.pool);
  private positions = this.pool.heap.f64(0);
  private labels = this.pool.heap.i32(0);

  sort(grid: CellGrid, positions: Float64Array, labels?: Int32Array): void {
    const { heap } = this.pool;
    this.positions = heap.grown(this.positions, positions.length);
    this.positions.set(positions);
    this.labels = heap.grown(this.labels, labels?.length ?? 0);
    this.labels.set(labels ?? []);
    grid.sort(this.positions, positions.length / 3, labels && this.labels);
  }
}

let ownWorkspace: Workspace | undefined;

export function workspace(): Workspace {
  ownWorkspace ??= new Workspace();
  return ownWorkspace;
}

export interface SortedPoints {
  readonly grid: CellGrid;
  /** In the order given, not the grid's. */
  readonly positions: Float64Array;
}

interface SortOptions {
  /** For each StuntDouble, its id in the grids. */
  readonly labelOf?: Int32Array;
  /** Cells hold about this many times the usual number of points. */
  readonly cellScale?: number;
}

/** Sorts two sets of StuntDoubles into cells, or one if they are the same array. The grids hold until the next call. */
export function sortIntoCells(
  snapshot: Snapshot,
  rows: Int32Array,
  columns: Int32Array,
  reach: number,
  { labelOf, cellScale = 1 }: SortOptions = {},
): [SortedPoints, SortedPoints] {
  const space = workspace();
  const sets = rows === columns ? [rows] : [rows, columns];
  const positions = sets.map(snapshot.positions);
  const box = enclosingBox(spatialHeader(snapshot), snapshot.frame, positions, reach);
  const dense = withoutVoids(box, positions, reach);
  space.shape.fit(dense.box, reach, columns.length / cellScale);
  const sorted = sets.map((set, k) => {
    space.sort(space.grids[k], dense.sets[k], labelOf && set.map((index) => labelOf[index]));
    return { grid: space.grids[k], positions: positions[k] };
  });
  return [sorted[0], sorted[sorted.length - 1]];
}
