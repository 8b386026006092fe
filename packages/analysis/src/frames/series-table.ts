import type { Table, TableColumn } from "@simpipe/tables";
import { meanNotes } from "./series.ts";

export type Heading = Omit<TableColumn, "values">;

/** A column for each heading. The first `shown` are plotted, and the notes have their means. */
export function seriesTable(
  title: string,
  time: TableColumn,
  rows: readonly (readonly number[])[],
  headings: readonly Heading[],
  shown = headings.length,
): Table {
  const columns = headings.map((heading, k) => ({ ...heading, values: rows.map((row) => row[k]) }));
  const plotted = columns.slice(0, shown);
  return {
    title,
    axes: 1,
    columns: [time, ...columns],
    plotted: plotted.map(({ name }) => name),
    notes: Object.assign({}, ...plotted.map(({ name, values }) => meanNotes(name, values))),
  };
}

/** Such as vx, vy and vz. */
export function components(prefix: string, unit: string | undefined): Heading[] {
  return [..."xyz"].map((axis) => ({ name: prefix + axis, unit }));
}
