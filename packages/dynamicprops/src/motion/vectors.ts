import { isSameColumn } from "@simpipe/core";
import { earlierRows } from "../pass/identity.ts";

/** Three values for each key. */
export interface Vectors {
  readonly keys: Float64Array;
  readonly values: Float64Array;
}

/** Each object's change since `before`, or NaN for one that is new. */
export function stepsBetween(before: Vectors, { keys, values }: Vectors): Float64Array {
  if (isSameColumn(before.keys, keys)) return values.map((value, k) => value - before.values[k]);
  const rows = earlierRows(before.keys, keys);
  return values.map((value, k) => {
    const row = rows[Math.floor(k / 3)];
    return row < 0 ? Number.NaN : value - before.values[3 * row + (k % 3)];
  });
}
