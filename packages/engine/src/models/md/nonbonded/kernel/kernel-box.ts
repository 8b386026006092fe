import type { Heap, Precision } from "@simpipe/compute";
import { type Box, boxWidths, isOrthogonal, reciprocalVectors } from "@simpipe/core";

/** The present box, where kernels read it. */
export class KernelBox {
  /** The reciprocal vectors, in f64. */
  readonly reciprocal: Float64Array;
  /** The nine components, per unit of a record's coordinate. */
  readonly lattice: Float32Array | Float64Array;
  skewed = false;
  narrowest = 0;
  private box: Box = [];

  constructor(heap: Heap, precision: Precision) {
    this.reciprocal = heap.f64(9);
    this.lattice = precision === "double" ? heap.f64(9) : heap.f32(9);
  }

  set(box: Box): void {
    if (box.every((value, k) => value === this.box[k])) return;
    this.box = [...box];
    const unit = this.lattice instanceof Float64Array ? 1 : 2 ** -32;
    this.lattice.set(box.map((value) => value * unit));
    this.reciprocal.set(reciprocalVectors(box).flat());
    this.skewed = !isOrthogonal(box);
    this.narrowest = Math.min(...boxWidths(box));
  }
}
