// Choosing rows of flat arrays.
import type { Column } from "./frame.ts";

/** The whole numbers below `count` for which `holds` is true. */
export function filterIndices(count: number, holds: (index: number) => unknown): Int32Array {
  const found = new Int32Array(count);
  let length = 0;
  for (let index = 0; index < count; index++) if (holds(index)) found[length++] = index;
  return found.slice(0, length);
}

/** The rows of `values` with these indices, where a row is `width` values. */
export function pickRows<T extends Column>(values: T, rows: ArrayLike<number>, width = 1): T {
  const chosen = new (values.constructor as new (length: number) => T)(width * rows.length);
  for (let row = 0; row < rows.length; row++) {
    for (let k = 0; k < width; k++) chosen[width * row + k] = values[width * rows[row] + k];
  }
  return chosen;
}
