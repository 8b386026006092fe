// A table whose rows are written as they come.

import type { Summary } from "@simpipe/core";
import {
  AS_RESULT,
  type ByteSink,
  extensionOf,
  growingFileSink,
  isStream,
  refuseIfInput,
  ScratchFile,
  stdoutSink,
  writeOutput,
} from "@simpipe/io";
import { encodeDelimited } from "./delimited.ts";
import { type JsonLayout, LINE_PER_ROW, ONE_OBJECT } from "./json.ts";
import { encodeOpenmdLayout, notesAsComments } from "./openmd-layout.ts";
import type { Table } from "./table.ts";
import { TABLE_EXTENSIONS, type TableOutput, takesOpenmdLayout } from "./write.ts";

const COPIED_BYTES = 1 << 18;

export interface RowWriter {
  /** Every part has the same columns. */
  write(part: Table): Promise<void>;
  /** Takes the notes that only all the rows can give. OpenMD's layout ends with them, and JSON starts with them. */
  close(notes: Summary): Promise<void>;
}

function delimiterOf({ path = "-" }: TableOutput): string | undefined {
  const extension = extensionOf(path);
  if (extension === ".tsv") return "\t";
  return extension === ".csv" || (isStream(path) && !TABLE_EXTENSIONS.includes(extension)) ? "," : undefined;
}

const JSON_LAYOUTS: Readonly<Record<string, JsonLayout | undefined>> = { ".json": ONE_OBJECT, ".ndjson": LINE_PER_ROW };

/** JSON starts with the notes, which need all the rows. So those wait in a temporary file. */
function spoolingWriter(path: string, { opening, rows, closing }: JsonLayout): RowWriter {
  let spool: { readonly file: ScratchFile; readonly first: Table } | undefined;
  let length = 0;
  return {
    async write(part) {
      spool ??= { file: new ScratchFile(), first: part };
      for await (const piece of rows(part, length === 0)) {
        const bytes = Buffer.from(piece);
        length = spool.file.append(bytes) + bytes.length;
      }
    },
    async close(notes) {
      if (!spool) return;
      const { file, first } = spool;
      await writeOutput(path, AS_RESULT, async (sink) => {
        await sink.write(await opening({ ...first, notes: { ...first.notes, ...notes } }));
        const buffer = Buffer.allocUnsafe(COPIED_BYTES);
        for (let at = 0; at < length; at += COPIED_BYTES) {
          const piece = buffer.subarray(0, length - at);
          file.read(piece, at);
          await sink.write(piece);
        }
        await sink.write(closing);
      }).finally(() => file.close());
    },
  };
}

/** A plot needs all the rows. */
export function takesRowsAsTheyCome(output: TableOutput): boolean {
  return (
    takesOpenmdLayout(output) || delimiterOf(output) !== undefined || extensionOf(output.path ?? "-") in JSON_LAYOUTS
  );
}

/** The output has been claimed. A file other than JSON is made when the first rows come, and grows under its own name. */
export function rowWriter(output: TableOutput): RowWriter {
  const { path = "-" } = output;
  const layout = JSON_LAYOUTS[extensionOf(path)];
  if (layout) return spoolingWriter(path, layout);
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
