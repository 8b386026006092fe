// Reads what the commands print, and compares it.
import { deepStrictEqual, ok } from "node:assert";
import { type DumpFrame, framesOf } from "../../bench/measure.ts";

const TOLERANCE = 1e-9;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** The same shape, with numbers that differ by rounding only. */
export function assertClose(actual: unknown, expected: unknown, path: string): void {
  if (typeof actual === "number" && typeof expected === "number") {
    const allowed = TOLERANCE * Math.max(1, Math.abs(expected));
    ok(Math.abs(actual - expected) <= allowed, `${path} is ${actual}, not ${expected}`);
  } else if (isObject(actual) && isObject(expected)) {
    deepStrictEqual(Object.keys(actual), Object.keys(expected), `${path} has another shape`);
    for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], `${path}.${key}`);
  } else deepStrictEqual(actual, expected, path);
}

/** The parts of each frame that must not depend on the number of ranks. */
export function framesIn(dump: string): Omit<DumpFrame, "type" | "end">[] {
  const header: { type: string } = JSON.parse(dump.slice(0, dump.indexOf("\n")));
  const frames = framesOf(dump);
  ok(
    header.type === "header" && frames.every(({ type }) => type === "frame") && frames.at(-1)?.end,
    "not one whole dump",
  );
  return frames.map(({ step, box, stats, series, columns, summary }) => ({
    step,
    box,
    stats,
    series,
    columns,
    summary,
  }));
}

export function cellsIn(csv: string): (string | number)[][] {
  const rows = csv.trim().split("\n");
  ok(rows.length > 2, "the table is empty");
  return rows.map((row) => row.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
}
