import type { Snapshot } from "@simpipe/analysis";
import type { Observable } from "../recipe.ts";

/** `width` values for each of `indices`. */
export function eachOf(
  indices: Int32Array,
  width: number,
  valuesOf: (index: number, n: number) => ArrayLike<number>,
): Float64Array {
  const values = new Float64Array(width * indices.length);
  for (let n = 0; n < indices.length; n++) values.set(valuesOf(indices[n], n), width * n);
  return values;
}

/** The values of `a` and then those of `b`. */
export function joined(a: Observable, b: Observable): Observable {
  const width = a.width + b.width;
  const needs = a.needs ?? b.needs;
  const has = (snapshot: Snapshot, index: number): boolean =>
    [a, b].every((each) => each.needs?.has(snapshot, index) ?? true);
  return {
    width,
    needs: needs && { ...needs, has },
    reads: a.reads ?? b.reads,
    isCostly: a.isCostly || b.isCostly,
    mayBeMissing: a.mayBeMissing || b.mayBeMissing,
    values(snapshot, indices) {
      const first = a.values(snapshot, indices);
      const second = b.values(snapshot, indices);
      const both = new Float64Array(first.length + second.length);
      for (let n = 0; n < both.length / width; n++) {
        for (let k = 0; k < a.width; k++) both[width * n + k] = first[a.width * n + k];
        for (let k = 0; k < b.width; k++) both[width * n + a.width + k] = second[b.width * n + k];
      }
      return both;
    },
  };
}

/** The sum over the selected objects that have a value, for the system. */
export function summed(each: Observable): Observable {
  return {
    ...each,
    values(snapshot, indices) {
      const total = new Float64Array(each.width);
      each.values(snapshot, indices).forEach((value, k) => {
        if (!(each.mayBeMissing && Number.isNaN(value))) total[k % each.width] += value;
      });
      return total;
    },
  };
}
