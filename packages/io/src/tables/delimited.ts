import type { Table } from "@simpipe/core";
import { rowPieces } from "./cells.ts";

/** One header row, then data. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export async function* encodeDelimited(table: Table, delimiter: string): AsyncGenerator<string> {
  const { stringify } = await import("csv-stringify/sync");
  const options = { delimiter, cast: { string: (value: string) => ({ value, escape_formulas: true }) } };
  yield stringify([table.columns.map(({ name }) => name)], options);
  for (const rows of rowPieces(table)) yield stringify(rows, options);
}
