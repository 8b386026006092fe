// For analyses that give a row for each frame.
import { blockError, mean, type Summary, type TableColumn } from "@simpipe/core";
import type { Description } from "./analysis.ts";
import type { Snapshot } from "./snapshot.ts";

/** Each row holds its frame's index and time, and then the analysis's values. `addStates` joins two series. */
export type Series = number[][];

export function addRow(series: Series, { index, frame }: Snapshot, values: readonly number[]): void {
  series.push([index, frame.time, ...values]);
}

/** The times, and the values of each row, in the order of the frames. */
export function inOrder(series: Series, { units }: Description): { time: TableColumn; rows: number[][] } {
  const sorted = series.toSorted((a, b) => a[0] - b[0]);
  return {
    time: { name: "time", unit: units.time, values: sorted.map((row) => row[1]) },
    rows: sorted.map((row) => row.slice(2)),
  };
}

/** The mean of a column over the frames, and its block-averaged error. */
export function meanNotes(name: string, values: readonly number[]): Summary {
  return {
    [`mean ${name}`]: mean(values),
    ...(values.length > 1 && { [`error of mean ${name}`]: blockError(values) }),
  };
}
