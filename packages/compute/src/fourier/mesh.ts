// The Fourier transform of real values on a periodic mesh in three dimensions. No result depends on the threads.
import type { Vec3 } from "@simpipe/core";
import { MOST_LANES, type Precision, type RealArray, realArray } from "../code/index.ts";
import type { Heap } from "../heap.ts";
import type { Kernel, KernelPool } from "../kernel-pool.ts";
import { alongX, alongY, alongZ } from "./mesh-lines.ts";
import { radicesOf } from "./transform.ts";

/** Of a point of a series, on the widest back end. */
const POINT_BYTES = 64;

/** The smallest side of a mesh with at least `points`: a multiple of 4 with no prime factor above 5. */
export function meshSide(points: number): number {
  let side = 4 * Math.max(1, Math.ceil(points / 4));
  while (radicesOf(side).rest > 1) side += 4;
  return side;
}

const inWholeVectors = (reals: number): number => MOST_LANES * Math.ceil(reals / MOST_LANES);

export class FourierMesh {
  readonly sides: Vec3;
  /** Point (x, y, z) is at (x ny + y) `valueRow` + z. What a row holds beyond nz, the transforms may spoil. */
  readonly values: RealArray;
  readonly valueRow: number;
  /**
   * The frequencies with 0 ≤ kx ≤ nx/2; the others are their complex conjugates. The first half holds the real parts, at
   * (kx ny + ky) `spectrumRow` + kz, and the second half the imaginary parts.
   */
  readonly spectrum: RealArray;
  readonly spectrumRow: number;
  private readonly heap: Heap;
  private readonly scratch: Uint8Array;
  private readonly scratchBytes: number;
  private readonly kernels: Record<"forward" | "back" | "y" | "z", Kernel>;

  /** Each of `sides` is from `meshSide`. A row of values has at least `padding` more reals than nz. */
  constructor(pool: KernelPool, precision: Precision, sides: Vec3, padding = 0) {
    const { heap } = pool;
    const [nx, ny, nz] = sides;
    this.sides = sides;
    this.heap = heap;
    this.valueRow = inWholeVectors(nz + padding);
    this.spectrumRow = inWholeVectors(nz);
    this.values = realArray(heap, precision, nx * ny * this.valueRow);
    this.spectrum = realArray(heap, precision, 2 * inWholeVectors((nx / 2 + 1) * ny) * this.spectrumRow);
    this.scratchBytes = POINT_BYTES * (Math.max(...sides) + 1);
    this.scratch = heap.u8(this.scratchBytes * pool.threads);
    const layout = { target: pool, precision, sides, valueRow: this.valueRow, spectrumRow: this.spectrumRow };
    const key = `mesh ${precision} ${sides} ${padding}`;
    this.kernels = {
      forward: pool.generated(`${key} forward`, () => alongX(layout, "forward")),
      back: pool.generated(`${key} back`, () => alongX(layout, "back")),
      y: pool.generated(`${key} y`, () => alongY(layout)),
      z: pool.generated(`${key} z`, () => alongZ(layout)),
    };
  }

  /** spectrum(k) = Σ values(r) exp(−2πi Σ kⱼ rⱼ/nⱼ). */
  forward(): void {
    const { kernels } = this;
    for (const kernel of [kernels.forward, kernels.y, kernels.z]) this.run(kernel, false);
  }

  /** values(r) = Σ spectrum(k) exp(2πi Σ kⱼ rⱼ/nⱼ), not divided by the number of points. It spoils the spectrum. */
  back(): void {
    const { kernels } = this;
    for (const kernel of [kernels.z, kernels.y]) this.run(kernel, true);
    this.run(kernels.back, false);
  }

  release(): void {
    for (const array of [this.values, this.spectrum, this.scratch]) this.heap.release(array);
  }

  private run(kernel: Kernel, exchangesParts: boolean): void {
    const { byteOffset, byteLength } = this.spectrum;
    const parts = [byteOffset, byteOffset + byteLength / 2];
    kernel(this.scratch, this.scratchBytes, ...(exchangesParts ? parts.reverse() : parts), this.values);
  }
}
