import { CellGrid, GridShape, type Heap, type Kernel, type KernelPool, NeighbourList } from "@simpipe/compute";
import type { Vec3 } from "@simpipe/core";
import { Finder } from "./finder.ts";
import { listPairs } from "./mechanics.ts";
import type { Nodes } from "./nodes.ts";

/** In units of the repulsion's range: pairs closer than this are near, and lists reach this much beyond the range. */
const NEAR = 0.45;
const SKIN = 0.15;

/** Pairs in quads of one centre and four partners. An empty lane holds the centre. */
export class Quads {
  /** The first quad and the end of each thread's share. */
  readonly ranges: Int32Array;
  centres: Int32Array;
  partners: Int32Array;
  private readonly heap: Heap;

  constructor({ heap, threads }: KernelPool) {
    this.heap = heap;
    this.ranges = heap.i32(2 * threads);
    this.centres = heap.i32(0);
    this.partners = heap.i32(0);
  }

  reserve(quads: number): void {
    this.centres = this.heap.grown(this.centres, quads);
    this.partners = this.heap.grown(this.partners, 4 * quads);
  }

  /** Adds to the first thread's share. */
  append(centre: number, partners: Int32Array): void {
    const first = this.ranges[1];
    const end = first + Math.ceil(partners.length / 4);
    this.reserve(end);
    this.centres.fill(centre, first, end);
    this.partners.fill(centre, 4 * first, 4 * end).set(partners, 4 * first);
    this.ranges[1] = end;
  }
}

/** The pairs that may repel, kept for as long as no other pair can have come within range. */
export class PairLists {
  /** Between the nodes that were mature when the lists were made. */
  readonly near: Quads;
  readonly far: Quads;
  /** The pairs of each younger node with those before it. */
  readonly young: Quads;
  /** How many nodes were mature, and how many are listed by now. */
  settled = 0;
  count = 0;
  /** Each node's point when it was listed. The lists follow from these alone. */
  listedAt: Float32Array;
  private positions: Float64Array;
  private readonly pool: KernelPool;
  private readonly range: number;
  private readonly grid: CellGrid;
  private readonly list: NeighbourList;
  private readonly finder: Finder;
  private readonly splitPairs: Kernel;

  constructor(pool: KernelPool, range: number) {
    this.pool = pool;
    this.range = range;
    [this.near, this.far, this.young] = [0, 1, 2].map(() => new Quads(pool));
    this.listedAt = pool.heap.f32(0);
    this.positions = pool.heap.f64(0);
    this.grid = new CellGrid(pool, new GridShape(pool.heap));
    this.list = new NeighbourList(pool);
    this.finder = new Finder(pool);
    this.splitPairs = pool.load<"splitPairs">("actin-search").splitPairs;
  }

  /** Starts anew, with the first `settled` of `points`. */
  build(points: Float32Array, settled: number, firstActive: number): void {
    const { near, far, list, grid, range } = this;
    this.settled = settled;
    this.count = 0;
    this.note(points, settled);
    this.positions = this.pool.heap.grown(this.positions, 3 * settled);
    const { positions, listedAt } = this;
    for (let node = 0; node < settled; node++) {
      for (let axis = 0; axis < 3; axis++) positions[3 * node + axis] = listedAt[4 * node + axis];
    }
    listPairs(list, grid, positions, settled, (1 + SKIN) * range);
    for (const quads of [near, far]) quads.reserve(list.entries.length / 4);
    this.splitPairs(
      ...[settled, grid.order, list.spans, list.entries, listedAt, firstActive, NEAR * range],
      ...[near.ranges, near.centres, near.partners, far.ranges, far.centres, far.partners],
    );
    this.young.ranges.fill(0);
  }

  /** Lists those of the first `count` points that are new. */
  extend(points: Float32Array, count: number): void {
    const first = this.count;
    if (first === count) return;
    this.note(points, count);
    const { listedAt } = this;
    for (let node = first; node < count; node++) {
      const centre: Vec3 = [listedAt[4 * node], listedAt[4 * node + 1], listedAt[4 * node + 2]];
      this.young.append(node, this.finder.near(listedAt, node, centre, (1 + SKIN) * this.range));
    }
  }

  /** Whether the two nodes that have moved farthest could have crossed the skin between them. */
  isOutdated({ point, firstActive }: Nodes): boolean {
    const { listedAt } = this;
    let farthest = 0;
    let second = 0;
    for (let at = 4 * firstActive; at < 4 * this.count; at += 4) {
      const x = point[at] - listedAt[at];
      const y = point[at + 1] - listedAt[at + 1];
      const z = point[at + 2] - listedAt[at + 2];
      const squared = x * x + y * y + z * z;
      if (squared <= second) continue;
      second = Math.min(squared, farthest);
      farthest = Math.max(squared, farthest);
    }
    return Math.sqrt(farthest) + Math.sqrt(second) > SKIN * this.range;
  }

  private note(points: Float32Array, count: number): void {
    this.listedAt = this.pool.heap.grown(this.listedAt, 4 * count);
    this.listedAt.set(points.subarray(4 * this.count, 4 * count), 4 * this.count);
    this.count = count;
  }
}
