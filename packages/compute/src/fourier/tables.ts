import type { Heap } from "../heap.ts";

/** What the kernels need for transforms of one length. */
export interface Tables {
  /** exp(−2πik/size) for each k. */
  readonly roots: Float64Array;
  /** Where a transform leaves frequency k. */
  readonly reversed: Int32Array;
}

/** The prime factors that the kernels split off, in their order. */
export const RADICES = [5, 3, 2];

/** Each pass sends frequency k to the stretch k mod radix, where it goes on as k / radix. */
function placeOf(frequency: number, size: number): number {
  let place = 0;
  let span = size;
  let rest = frequency;
  for (const radix of RADICES) {
    while (span % radix === 0) {
      span /= radix;
      place += (rest % radix) * span;
      rest = Math.floor(rest / radix);
    }
  }
  return place;
}

export function tablesFor(heap: Heap, size: number): Tables {
  const roots = heap.f64(2 * size);
  const reversed = heap.i32(size);
  for (let k = 0; k < size; k++) {
    roots[2 * k] = Math.cos((2 * Math.PI * k) / size);
    roots[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
    reversed[k] = placeOf(k, size);
  }
  return { roots, reversed };
}
