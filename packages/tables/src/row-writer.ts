// A table whose rows are written as they come.

import type { Summary } from "@simpipe/core";
import { type ByteSink, extensionOf, growingFileSink, isStream, refuseIfInput, stdoutSink } from "@simpipe/io";
import { encodeDelimited } from "./delimited.ts";
import { encodeOpenmdLayout, notesAsComments } from "./openmd-layout.ts";
import type { Table } from "./table.ts";
import { TABLE_EXTENSIONS, type TableOutput, takesOpenmdLayout } from "./write.ts";

export interface RowWriter {
  /** Every part has the same columns. */
  write(part: Table): Promise<void>;
  /** OpenMD's layout ends with the notes that only all the rows can give. */
  close(notes: Summary): Promise<void>;
}

function delimiterOf({ path = "-" }: TableOutput): string | undefined {
  const extension = extensionOf(path);
  if (extension === ".tsv") return "\t";
  return extension === ".csv" || (isStream(path) && !TABLE_EXTENSIONS.includes(extension)) ? "," : undefined;
}

/** A plot needs all the rows, and JSON starts with the notes. */
export function takesRowsAsTheyCome(output: TableOutput): boolean {
  return takesOpenmdLayout(output) || delimiterOf(output) !== undefined;
}

/** The output has been claimed. A file is made when the first rows come, and grows under its own name. */
export function rowWriter(output: TableOutput): RowWriter {
  const { path = "-" } = output;
  const delimiter = delimiterOf(output);
  let sink: ByteSink | undefined;
  return {
    async write(part) {
      const isFirst = sink === undefined;
      if (isFirst) refuseIfInput(path);
      sink ??= path === "-" ? stdoutSink() : growingFileSink(path);
      const pieces = delimiter ? encodeDelimited(part, delimiter, isFirst) : encodeOpenmdLayout(part, isFirst);
      for await (const piece of pieces) await sink.write(piece);
    },
    async close(notes) {
      if (!delimiter) await sink?.write(notesAsComments({ title: "", axes: 0, columns: [], notes }));
      await sink?.close();
    },
  };
}
