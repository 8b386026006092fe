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

/** The description comes first, and the rows follow it in pieces. */
export interface JsonLayout {
  opening(table: Table): string | Promise<string>;
  /** `isFirst`: no rows have come before these. */
  rows(table: Table, isFirst: boolean): AsyncGenerator<string>;
  readonly closing: string;
}

/** One object: the description, and `rows`. A missing value is null. */
export const ONE_OBJECT: JsonLayout = {
  opening: (table) => `${JSON.stringify(description(table)).slice(0, -1)},"rows":[`,
  async *rows(table, isFirst) {
    let separator = isFirst ? "\n" : ",\n";
    for (const records of recordPieces(table)) {
      yield separator + records.map((record) => JSON.stringify(record)).join(",\n");
      separator = ",\n";
    }
  },
  closing: "\n]}\n",
};

async function asLines(records: object[]): Promise<string> {
  const { stringify } = (await import("ndjson")).default;
  const { text } = await import("node:stream/consumers");
  return text(Readable.from(records).pipe(stringify()));
}

/** The description on the first line, then a line per row. */
export const LINE_PER_ROW: JsonLayout = {
  opening: (table) => asLines([description(table)]),
  async *rows(table) {
    for (const records of recordPieces(table)) yield await asLines(records);
  },
  closing: "",
};

async function* encode({ opening, rows, closing }: JsonLayout, table: Table): AsyncGenerator<string> {
  yield await opening(table);
  yield* rows(table, true);
  if (closing) yield closing;
}

export function encodeJson(table: Table): AsyncGenerator<string> {
  return encode(ONE_OBJECT, table);
}

export function encodeNdjson(table: Table): AsyncGenerator<string> {
  return encode(LINE_PER_ROW, table);
}
