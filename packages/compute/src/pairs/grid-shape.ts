import {
  add,
  type Box,
  boxVolume,
  boxWidths,
  dot,
  isOrthogonal,
  latticeVectors,
  normalize,
  orthogonalBox,
  reciprocalVectors,
  scale,
  type Vec3,
} from "@simpipe/core";
import type { Heap } from "../heap.ts";
import { COUNTS, FOLDS, LATTICE, RECIPROCAL, START, STENCIL } from "./layout.ts";

/** Cells along a are this much shorter than across: a row of them is one run of points, whatever its length. */
const FINER_ALONG_A = 2;
/** Points in a cube of one cell's cross-section. Fewer give short runs, and more give many points out of reach. */
const POINTS_PER_CUBE = 4;
const MAX_CELLS_PER_POINT = 16;
/** Fixed-point coordinates tell many more apart than this. */
const MOST_ALONG_AXIS = 2 ** 24;
/** Covers the rounding of fixed-point coordinates and of single-precision distances. */
const ROUNDING_MARGIN = 1 + 4e-6;

/** Sorted points run layer by layer along lattice vector `axis`, from the fraction `start` of it. */
export interface Sweep {
  readonly axis: number;
  readonly start: number;
}

/** Cells from `first` to `last` along a, in the row that lies `b` and `c` cells away. */
interface StencilRow {
  readonly b: number;
  readonly c: number;
  first: number;
  last: number;
}

/** For points without a box: one so large that none comes within `margin` of another's image. */
export function openedBox(positions: Float64Array, margin: number): Box {
  const side = (axis: number): number => {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < positions.length; at += 3) {
      low = Math.min(low, positions[at]);
      high = Math.max(high, positions[at]);
    }
    return Math.max(0, high - low) + 2.01 * margin;
  };
  return orthogonalBox(side(0), side(1), side(2));
}

/** Along each axis the box holds `counts` cells `folds` times over. */
interface Cells {
  readonly counts: readonly number[];
  readonly folds: readonly number[];
}

/**
 * Where the box is nearly empty, the cells keep their size and the grid repeats within it. Distant points may then share
 * a cell, which only adds a candidate, while a dense particle in a void is cut as finely as it would be alone.
 */
function cellsOf(box: Box, reach: number, points: number): Cells {
  const volumePerPoint = boxVolume(box) / Math.max(points, 1);
  const divisions = Math.max(1, Math.min(5, Math.round(reach / Math.cbrt(POINTS_PER_CUBE * volumePerPoint))));
  const side = reach / divisions;
  const finest = boxWidths(box).map((width, axis) =>
    Math.min(((axis ? 1 : FINER_ALONG_A) * width) / side, MOST_ALONG_AXIS),
  );
  const folds = [1, 1, 1];
  for (;;) {
    const counts = finest.map((count, axis) => Math.max(1, Math.floor(count / folds[axis])));
    if (!(counts[0] * counts[1] * counts[2] > MAX_CELLS_PER_POINT * points + 64)) return { counts, folds };
    const longest = counts.indexOf(Math.max(...counts));
    folds[longest] = Math.ceil(1.25 * folds[longest]);
  }
}

/** At most the distance between two cells `offset` apart, and exact in an orthogonal box: their gap along one direction. */
function cellGap(edges: readonly Vec3[], offset: Vec3): number {
  const combine = (weights: readonly number[]): Vec3 => edges.map((edge, k) => scale(edge, weights[k])).reduce(add);
  const direction = normalize(combine(offset.map((cells) => cells - Math.sign(cells))));
  return edges.reduce((gap, edge) => gap - Math.abs(dot(direction, edge)), dot(direction, combine(offset)));
}

/** Each row of cells appears once, also where the box is so small that the stencil meets itself. */
function stencilRows(box: Box, { counts, folds }: Cells, ranges: readonly number[], reach: number): StencilRow[] {
  const edges = latticeVectors(box).map((vector, axis) => scale(vector, 1 / (counts[axis] * folds[axis])));
  const rows = new Map<number, StencilRow>();
  const wrapped = (cells: number, axis: number): number => ((cells % counts[axis]) + counts[axis]) % counts[axis];
  for (let c = -ranges[2]; c <= ranges[2]; c++) {
    for (let b = -ranges[1]; b <= ranges[1]; b++) {
      for (let a = -ranges[0]; a <= ranges[0]; a++) {
        if (cellGap(edges, [a, b, c]) >= reach) continue;
        const key = wrapped(c, 2) * counts[1] + wrapped(b, 1);
        const row = rows.get(key) ?? { b: wrapped(b, 1), c: wrapped(c, 2), first: a, last: a };
        rows.set(key, Object.assign(row, { first: Math.min(row.first, a), last: Math.max(row.last, a) }));
      }
    }
  }
  return [...rows.values()];
}

/** How a periodic box is cut into cells, and which cells lie within `reach` of one. Grids that are searched together share it. */
export class GridShape {
  /** What kernels read, through grid.as.ts. */
  descriptor: Uint8Array;
  cells = 0;
  isSkewed = false;
  private readonly heap: Heap;
  private key = "";
  private reach = 0;
  private widths: readonly number[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
    this.descriptor = heap.u8(0);
  }

  /** `points` is about how many the largest grid will hold. For points without a box, see `openedBox`. */
  fit(box: Box, reach: number, points: number, { axis, start }: Sweep = { axis: 2, start: 0 }): void {
    // The axis of the sweep becomes c. Turning the components with the vectors keeps an orthogonal box diagonal.
    const turns = [1, 2, 3].map((turn) => (axis + turn) % 3);
    const key = [...box, reach, points, axis].join();
    if (key !== this.key)
      this.cut(
        turns.flatMap((vector) => turns.map((k) => box[3 * vector + k])),
        reach,
        points,
      );
    this.key = key;
    const { buffer, byteOffset } = this.descriptor;
    const reciprocal = reciprocalVectors(box);
    new Float64Array(buffer, byteOffset + RECIPROCAL, 9).set(turns.flatMap((vector) => reciprocal[vector]));
    new Float64Array(buffer, byteOffset + START, 1).fill(start);
  }

  /** The squared distance, as kernels find it, below which lie all pairs within `reach`. */
  limitFor(reach = this.reach): number {
    const widened = this.widened(reach);
    // Rounding fractional coordinates finds the nearest image only within half a skewed box. Beyond, keep all candidates.
    return this.isSkewed && 2 * widened > Math.min(...this.widths) ? Infinity : widened ** 2;
  }

  private widened(reach: number): number {
    return reach * ROUNDING_MARGIN + Math.max(...this.widths) * 2 ** -30;
  }

  private cut(box: Box, exactReach: number, points: number): void {
    const widths = boxWidths(box);
    this.widths = widths;
    this.reach = exactReach;
    const reach = this.widened(exactReach);
    const { counts, folds } = cellsOf(box, reach, points);
    const ranges = counts.map((count, axis) => Math.ceil(Math.min(1, reach / widths[axis]) * count * folds[axis]));
    const rows = stencilRows(box, { counts, folds }, ranges, reach);
    this.cells = counts[0] * counts[1] * counts[2];
    this.descriptor = this.heap.grown(this.descriptor, STENCIL + 20 * rows.length);
    const { buffer, byteOffset } = this.descriptor;

    this.isSkewed = !isOrthogonal(box);
    new Float32Array(buffer, byteOffset + LATTICE, 9).set(box.map((value) => value * 2 ** -32));
    new Int32Array(buffer, byteOffset + COUNTS, 6).set([...counts, rows.length, Number(this.isSkewed), ranges[0]]);
    new Int32Array(buffer, byteOffset + FOLDS, 3).set(folds);

    // To meet each pair once, a point looks at the layers above it and at the later points of its own layer.
    const hasSides = 2 * ranges[2] < counts[2];
    const side = ({ c }: StencilRow): number => (hasSides && c > 0 ? (c <= ranges[2] ? 1 : -1) : 0);
    const fields = rows.flatMap((row) => {
      const length = Math.min(row.last - row.first + 1, counts[0]);
      return [row.b, row.c, ((row.first % counts[0]) + counts[0]) % counts[0], length, side(row)];
    });
    new Int32Array(buffer, byteOffset + STENCIL, fields.length).set(fields);
  }
}
