import type { Table } from "@simpipe/core";
import { stdoutSink } from "../bytes/sink.ts";
import { rowCount, rowPieces } from "./cells.ts";

/** One header row, then data. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export async function* encodeDelimited(table: Table, delimiter: string, withHeading = true): AsyncGenerator<string> {
  const { stringify } = await import("csv-stringify/sync");
  const options = { delimiter, cast: { string: (value: string) => ({ value, escape_formulas: true }) } };
  if (withHeading) yield stringify([table.columns.map(({ name }) => name)], options);
  for (const rows of rowPieces(table)) yield stringify(rows, options);
}

/** Prints a table that grows, as CSV on stdout. It keeps the columns that it first had. */
export function rowWriter(): { catchUp(table: Table): Promise<void> } {
  let names: readonly string[] | undefined;
  let printed = 0;
  return {
    async catchUp(table) {
      const isFirst = names === undefined;
      const count = rowCount(table);
      names ??= table.columns.map(({ name }) => name);
      const columns = names.map((name) => {
        const values = table.columns.find((column) => column.name === name)?.values;
        return { name, values: Array.from({ length: count - printed }, (_, row) => Number(values?.[printed + row])) };
      });
      printed = Math.max(printed, count);
      for await (const piece of encodeDelimited({ ...table, columns }, ",", isFirst)) await stdoutSink().write(piece);
    },
  };
}
