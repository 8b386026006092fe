import { Readable } from "node:stream";
import { version } from "@simpipe/host";
import { type Cell, rowPieces } from "./cells.ts";
import type { Table } from "./table.ts";

const TABLE_FORMAT = "simpipe-table";
const TABLE_VERSION = 1;

function description({ title, axes, columns, notes }: Table): object {
  return {
    format: TABLE_FORMAT,
    version: TABLE_VERSION,
    simpipe: version(),
    title,
    axes,
    columns: columns.map(({ name, label, unit, errorOf }) => ({ name, label, unit, errorOf })),
    notes,
  };
}

function* recordPieces(table: Table): Generator<Record<string, Cell>[]> {
  for (const rows of rowPieces(table)) {
    yield rows.map((row) => Object.fromEntries(table.columns.map(({ name }, i) => [name, row[i]])));
  }
}

/** One object: the description, and `rows`. A missing value is null. */
export async function* encodeJson(table: Table): AsyncGenerator<string> {
  yield `${JSON.stringify(description(table)).slice(0, -1)},"rows":[`;
  let separator = "\n";
  for (const records of recordPieces(table)) {
    yield separator + records.map((record) => JSON.stringify(record)).join(",\n");
    separator = ",\n";
  }
  yield "\n]}\n";
}

/** The description on the first line, then a line per row. */
export async function* encodeNdjson(table: Table): AsyncGenerator<string> {
  const { stringify } = (await import("ndjson")).default;
  const { text } = await import("node:stream/consumers");
  const lines = (records: object[]): Promise<string> => text(Readable.from(records).pipe(stringify()));
  yield await lines([description(table)]);
  for (const records of recordPieces(table)) yield await lines(records);
}
