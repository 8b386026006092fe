// The definitions, as plain sums over objects and time origins. The transforms must give the same.

import { type Frame, type Header, looseTopology, setWarningHandler } from "@simpipe/core";
import { correlate } from "../correlate.ts";
import type { Correlation } from "../correlation.ts";
import type { CorrelateOptions } from "../pass/accumulate.ts";

/** For each frame, the objects that count in it, by id. */
export type History<T> = readonly ReadonlyMap<number, T>[];

export function directMeans<T>(history: History<T>, product: (earlier: T, later: T) => number) {
  const means = history.map((_, lag) => {
    let [total, pairs] = [0, 0];
    for (let origin = 0; origin + lag < history.length; origin++) {
      for (const [id, earlier] of history[origin]) {
        const later = history[origin + lag].get(id);
        if (later !== undefined) [total, pairs] = [total + product(earlier, later), pairs + 1];
      }
    }
    return total / pairs;
  });
  return means.slice(0, means.findLastIndex((mean) => !Number.isNaN(mean)) + 1);
}

/** Bonnet's recurrence. */
export function legendre(n: number, x: number) {
  let [before, value] = [0, 1];
  for (let l = 1; l <= n; l++) [before, value] = [value, ((2 * l - 1) * x * value - (l - 1) * before) / l];
  return value;
}

export function frameAt(time: number, columns: Record<string, ArrayLike<number>>, more: Partial<Frame> = {}): Frame {
  const arrays = Object.entries(columns).map(([name, values]) => [name, Float64Array.from(values)]);
  return { step: time, time, box: null, stats: {}, columns: Object.fromEntries(arrays), ...more };
}

export async function correlateFrames(
  name: string | Correlation,
  frames: Iterable<Frame>,
  options: CorrelateOptions = {},
  more: Partial<Header> = {},
) {
  const topology = looseTopology([{ name: "A", element: "X", inertia: [1, 1, 1], dipole: [0, 0, 2] }]);
  const header = { model: "md", units: { length: "Å", time: "fs" }, topology, settings: {}, ...more };
  async function* stream() {
    yield* frames;
  }
  const warnings: string[] = [];
  const handler = setWarningHandler((message) => warnings.push(message));
  try {
    const { columns, notes } = await correlate({ name: "in", header, frames: stream() }, name, options);
    return {
      notes,
      warnings,
      columns: Object.fromEntries(columns.map(({ name, values }) => [name, Array.from(values)])),
    };
  } finally {
    setWarningHandler(handler);
  }
}
