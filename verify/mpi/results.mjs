// Reads what the commands print, and compares it.
import { deepStrictEqual, ok } from "node:assert";

const TOLERANCE = 1e-9;

/** The same shape, with numbers that differ by rounding only. */
export function assertClose(actual, expected, path) {
  if (typeof expected === "number") {
    ok(
      Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected)),
      `${path} is ${actual}, not ${expected}`,
    );
  } else if (expected && typeof expected === "object") {
    deepStrictEqual(Object.keys(actual), Object.keys(expected), `${path} has another shape`);
    for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], `${path}.${key}`);
  } else deepStrictEqual(actual, expected, path);
}

export function framesIn(dump) {
  const [header, ...frames] = dump.trim().split("\n").map(JSON.parse);
  ok(
    header.type === "header" && frames.every(({ type }) => type === "frame") && frames.at(-1).end,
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

export function cellsIn(csv) {
  const rows = csv.trim().split("\n");
  ok(rows.length > 2, "the table is empty");
  return rows.map((row) => row.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
}
