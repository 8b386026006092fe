import type { Table } from "@simpipe/core";

/** A way to write a table. It joins the list in write.ts, and loads its libraries only when it is used. */
export interface TableFormat {
  readonly extension: string;
  readonly summary: string;
  /** The file's content, in pieces, so that a large table is never one string. */
  encode(table: Table): AsyncIterable<string | Uint8Array>;
}
