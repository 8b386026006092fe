import { axisColumns, type BinnedAxis } from "@simpipe/analysis";
import type { Table, TableColumn } from "@simpipe/tables";
import type { Curves } from "./correlation.ts";

export type Heading = Omit<TableColumn, "values">;

/** A row for each lag, or for each lag and bin. */
export function lagTable(title: string, curves: Curves, headings: readonly Heading[], bins?: BinnedAxis): Table {
  const { time, means, units } = curves;
  const columns = headings.map((heading, curve) => ({ ...heading, values: means[curve] }));
  const lags = { name: "time", unit: units.time, values: time };
  if (!bins)
    return { title, axes: 1, columns: [lags, ...columns], plotted: headings.map(({ name }) => name), notes: {} };
  const [, centres] = axisColumns({ name: "lag", from: 0, to: 1, bins: time.length }, bins);
  const times = Float64Array.from(centres.values as Float64Array, (_, row) => time[Math.floor(row / bins.bins)]);
  return { title, axes: 2, columns: [{ ...lags, values: times }, centres, ...columns], notes: {} };
}
