// Transforms of many real series at once, and correlations by them.
import { Lanes, type Program } from "../code/index.ts";
import type { Heap } from "../heap.ts";
import type { Kernel, KernelArgument, KernelPool } from "../kernel-pool.ts";
import { placesOf, Series } from "./transform.ts";

/** Below this many points, waking the other threads costs more than it saves. */
const POINTS_WORTH_THREADS = 8192;

/** The length of transform in which series of `frames` values do not wrap around on each other. */
export function transformSize(frames: number): number {
  return 2 ** Math.ceil(Math.log2(2 * frames));
}

/** Real series of one length, laid out for the kernel: value t of series s is `data[start(s) + 4 t]`. */
export class SeriesSet {
  data: Float64Array;
  size = 0;
  quads = 0;

  constructor(heap: Heap) {
    this.data = heap.f64(0);
  }

  start(series: number): number {
    return (series >> 2) * 4 * this.size + (series & 3);
  }
}

/** For one length of series. */
interface Plan {
  readonly transform: Kernel;
  /** Where it leaves each frequency. */
  readonly places: Int32Array;
  /** And which at each place. */
  readonly frequencies: Int32Array;
}

/** A kernel of `(part, parts, data, quads)`, in place. */
function generateTransform(pool: KernelPool, size: number): Program {
  const lanes = new Lanes(pool, "double", 4);
  const { writer } = lanes;
  const [, , data, quads] = writer.parameters;
  writer.forEach(...writer.share(quads), 1, (quad) =>
    new Series(lanes, writer.op("plus", data, writer.op("times", quad, 2 * lanes.vectorBytes * size))).transform(size),
  );
  return lanes.program();
}

/**
 * Lagged products by the correlation theorem. Two real series share a complex one, since the real part of its
 * correlation is the sum of theirs; and spectra are summed first, so that one transform back serves a whole set.
 */
export class Fourier {
  readonly heap: Heap;
  private readonly pool: KernelPool;
  private readonly kernels: Record<"clear" | "multiply", Kernel>;
  private readonly plans = new Map<number, Plan>();
  private sums: Float64Array;
  private products: Float64Array;

  constructor(pool: KernelPool) {
    if (pool.backend.blocks !== 1) throw new Error("a quad needs vectors of 128 bits");
    this.pool = pool;
    this.heap = pool.heap;
    this.kernels = pool.load("fourier");
    this.sums = this.heap.f64(0);
    this.products = this.heap.f64(0);
  }

  /** Makes `set` so many `series` of `size` zeros. */
  clear(set: SeriesSet, series: number, size: number): void {
    set.size = size;
    set.quads = Math.ceil(series / 4);
    set.data = this.heap.grown(set.data, 4 * set.quads * size);
    this.run(this.kernels.clear, set, set.data, set.quads, size);
  }

  transform(set: SeriesSet): void {
    this.run(this.planOf(set.size).transform, set, set.data, set.quads);
  }

  /** Σₜ x(t) cos(2πkt/n) for each k, where n is the length of `values` and a power of two. */
  cosineSums(values: Float64Array): Float64Array {
    const set = new SeriesSet(this.heap);
    this.clear(set, 1, values.length);
    for (let t = 0; t < values.length; t++) set.data[4 * t] = values[t];
    this.transform(set);
    return Float64Array.from(this.planOf(values.length).places, (place) => set.data[4 * place]);
  }

  /** out[offset + d] += weight Σₛ Σₜ aₛ(t) bₛ(t + d), for transformed sets, and every d that `out` has room for. */
  addProducts(a: SeriesSet, b: SeriesSet, weight: number, out: Float64Array, offset: number): void {
    const { size } = a;
    const { transform, places, frequencies } = this.planOf(size);
    this.sums = this.heap.grown(this.sums, 4 * size);
    this.products = this.heap.grown(this.products, 4 * size);
    const { products } = this;
    this.run(this.kernels.multiply, a, a.data, b.data, a.quads, size, frequencies, this.sums, products);
    transform.alone(products, 1);
    const end = Math.min(size / 2, out.length - offset);
    for (let d = Math.max(1 - size / 2, -offset); d < end; d++) {
      const at = 4 * places[d & (size - 1)];
      out[offset + d] += (weight / size) * (products[at] + products[at + 1]);
    }
  }

  private run(kernel: Kernel, { quads, size }: SeriesSet, ...args: KernelArgument[]): void {
    if (quads * size < POINTS_WORTH_THREADS) kernel.alone(...args);
    else kernel(...args);
  }

  private planOf(size: number): Plan {
    const known = this.plans.get(size);
    if (known) return known;
    const places = placesOf(size);
    const frequencies = this.heap.i32(size);
    for (const [frequency, place] of places.entries()) frequencies[place] = frequency;
    const plan = { transform: this.pool.compile(generateTransform(this.pool, size)), places, frequencies };
    this.plans.set(size, plan);
    return plan;
  }
}
