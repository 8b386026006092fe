import { type Data, LIMITS, RunError } from "@simpipe/core";

const COLUMN_KINDS = [Float64Array, Float32Array, Int32Array, Uint32Array, Uint16Array, Uint8Array];

/** A copy for a frame. What the dump could not give back as it was, such as a Map or NaN, is refused. */
export function savedCopy(value: unknown, path = "tissue.memory", depth = 0): Data {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  for (const Kind of COLUMN_KINDS) if (value instanceof Kind) return value.slice();
  const inner = (item: unknown, key: string | number): Data => savedCopy(item, `${path}.${key}`, depth + 1);
  if (depth < LIMITS.nesting && Array.isArray(value)) return Array.from(value, inner);
  if (depth < LIMITS.nesting && value instanceof Object && value.constructor === Object) {
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(members.map(([key, item]) => [key, inner(item, key)]));
  }
  const remedy = "Keep finite numbers, text, flags, arrays and plain objects there; for a cell, keep its id.";
  throw new RunError(`${path.slice(0, 80)} cannot be saved in the dump`, remedy);
}
