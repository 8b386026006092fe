// Standard errors from independent samples of a result: blocks of frames, or groups of molecules.
import { sum, warn } from "@simpipe/core";
import type { Table, TableColumn } from "@simpipe/tables";

export interface Weighted<Value> {
  readonly value: Value;
  readonly weight: number;
}

/** Of the mean of values x with weights w: √(Σ w (x − x̄)² / ((n − 1) Σ w)). Missing values are passed over. */
export function weightedError(samples: readonly Weighted<number>[]): number {
  const known = samples.filter(({ value, weight }) => weight > 0 && Number.isFinite(value));
  if (known.length < 2) return Number.NaN;
  const total = sum(known.map(({ weight }) => weight));
  const centre = sum(known.map(({ value, weight }) => weight * value)) / total;
  const scatter = sum(known.map(({ value, weight }) => weight * (value - centre) ** 2));
  return Math.sqrt(scatter / ((known.length - 1) * total));
}

/** Adds a column of errors for each result. `kind` names the samples in the notes, and `of` what they are made of. */
export function withErrorBars(table: Table, all: readonly Weighted<Table>[], kind: string, of: string): Table {
  const rows = table.columns[0].values.length;
  const samples = all.filter(
    ({ value: { columns } }) => columns.length === table.columns.length && columns[0].values.length === rows,
  );
  if (samples.length < 2) warn(`${table.title}: error bars need at least two ${kind} of ${of}.`);
  const errorAt = (column: number, row: number): number =>
    weightedError(samples.map(({ value, weight }) => ({ value: value.columns[column].values[row] as number, weight })));
  const errors = table.columns.flatMap(({ name, unit, values, errorOf }, column): TableColumn[] => {
    if (column < table.axes || typeof values[0] !== "number" || errorOf) return [];
    const spread = new Float64Array(rows).map((_, row) => errorAt(column, row));
    return [{ name: `${name}_error`, unit, errorOf: name, values: spread }];
  });
  return { ...table, columns: [...table.columns, ...errors], notes: { ...table.notes, [kind]: samples.length } };
}
