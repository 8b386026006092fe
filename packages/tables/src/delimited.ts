import { stdoutSink } from "@simpipe/io";
import { rowCount, rowPieces } from "./cells.ts";
import type { Table } from "./table.ts";

/** One header row, then data. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export async function* encodeDelimited(table: Table, delimiter: string, withHeading = true): AsyncGenerator<string> {
  const { stringify } = await import("csv-stringify/sync");
  const options = { delimiter, cast: { string: (value: string) => ({ value, escape_formulas: true }) } };
  if (withHeading) yield stringify([table.columns.map(({ name }) => name)], options);
  for (const rows of rowPieces(table)) {
    // Numbers need no quoting, and joining them is several times quicker.
    const isNumeric = rows.every((row) => row.every((cell) => typeof cell === "number"));
    yield isNumeric ? rows.map((row) => `${row.join(delimiter)}\n`).join("") : stringify(rows, options);
  }
}

/** Returns a function that prints tables as one CSV on stdout, with the columns of the first. */
export function printRows(): (rows: Table) => Promise<void> {
  let names: readonly string[] | undefined;
  return async (table) => {
    const isFirst = names === undefined;
    names ??= table.columns.map(({ name }) => name);
    const missing = new Float64Array(rowCount(table)).fill(Number.NaN);
    const columns = names.map(
      (name) => table.columns.find((column) => column.name === name) ?? { name, values: missing },
    );
    for await (const piece of encodeDelimited({ ...table, columns }, ",", isFirst)) await stdoutSink().write(piece);
  };
}

/** The same for one table that grows: each call prints the rows that it has gained. */
export function printNewRows(): (table: Table) => Promise<void> {
  const print = printRows();
  let printed = 0;
  return (table) => {
    const count = rowCount(table);
    const first = printed;
    printed = Math.max(printed, count);
    const columns = table.columns.map(({ name, values }) => ({
      name,
      values: Array.from({ length: count - first }, (_, row) => Number(values[first + row])),
    }));
    return print({ ...table, columns });
  };
}
