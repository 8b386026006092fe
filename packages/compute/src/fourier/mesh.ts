// The Fourier transform of real values on a periodic mesh in three dimensions. No result depends on the threads.
import type { Vec3 } from "@simpipe/core";
import type { Heap, HeapArray } from "../heap.ts";
import type { Kernel, KernelPool } from "../kernel-pool.ts";
import { RADICES, tablesFor } from "./tables.ts";

/** The smallest side of a mesh with at least `points`: a multiple of 4 with no prime factor above 5. */
export function meshSide(points: number): number {
  for (let side = 4 * Math.max(1, Math.ceil(points / 4)); ; side += 4) {
    let rest = side;
    for (const radix of RADICES) while (rest % radix === 0) rest /= radix;
    if (rest === 1) return side;
  }
}

export class FourierMesh {
  readonly sides: Vec3;
  /** Point (x, y, z) is at (x ny + y)(nz + padding) + z. The transforms leave the padding alone. */
  readonly values: Float64Array;
  /**
   * The frequencies with 0 ≤ kx ≤ nx/2; the others are their complex conjugates. Counted as n = (kx ny + ky) nz + kz,
   * they lie in pairs: two real parts, and then two imaginary parts.
   */
  readonly spectrum: Float64Array;
  private readonly plan: Int32Array;
  private readonly heap: Heap;
  private readonly arrays: readonly HeapArray[];
  private readonly kernels: Record<"meshColumnsForward" | "meshColumnsBack" | "meshPlanes", Kernel>;

  /** Each of `sides` is from `meshSide`. */
  constructor(pool: KernelPool, sides: Vec3, padding = 0) {
    const { heap } = pool;
    const [nx, ny, nz] = sides;
    const tables = sides.map((side) => tablesFor(heap, side));
    const quads = Array.from({ length: pool.threads }, () => heap.f64(4 * Math.max(...sides)));
    this.sides = sides;
    this.heap = heap;
    this.kernels = pool.load("fourier");
    this.values = heap.f64(nx * ny * (nz + padding));
    this.spectrum = heap.f64((nx + 2) * ny * nz);
    this.plan = heap.copyI32([
      ...tables.flatMap(({ roots, reversed }, axis) => [sides[axis], roots.byteOffset, reversed.byteOffset]),
      nz + padding,
      ...quads.map((quad) => quad.byteOffset),
    ]);
    const tableArrays = tables.flatMap(({ roots, reversed }) => [roots, reversed]);
    this.arrays = [this.values, this.spectrum, this.plan, ...quads, ...tableArrays];
  }

  /** spectrum(k) = Σ values(r) exp(−2πi Σ kⱼ rⱼ/nⱼ). */
  forward(): void {
    this.kernels.meshColumnsForward(this.plan, this.values, this.spectrum);
    this.kernels.meshPlanes(this.plan, this.spectrum, false);
  }

  /** values(r) = Σ spectrum(k) exp(2πi Σ kⱼ rⱼ/nⱼ), not divided by the number of points. It spoils the spectrum. */
  back(): void {
    this.kernels.meshPlanes(this.plan, this.spectrum, true);
    this.kernels.meshColumnsBack(this.plan, this.values, this.spectrum);
  }

  release(): void {
    for (const array of this.arrays) this.heap.release(array);
  }
}
