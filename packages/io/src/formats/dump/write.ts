import {
  type DataObject,
  type Frame,
  type Header,
  LIMITS,
  RunError,
  type Series,
  seriesSize,
  sum,
} from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { FrameWriter } from "../format.ts";
import { columnJson, dataJson, type Encoding, memberPieces } from "./packing.ts";
import { jsonLength, LINE_SIZES, linesInPieces, NUMBER_CHARACTERS } from "./pieces.ts";

export const DUMP_FORMAT = "simpipe-dump";
export const DUMP_VERSION = 1;

export function headerLine(header: Header): string {
  return `${dataJson({ type: "header", format: DUMP_FORMAT, version: DUMP_VERSION, ...header } as unknown as DataObject)}\n`;
}

function* framePieces({ columns, ...rest }: Frame, encoding: Encoding): Generator<string> {
  yield "{";
  yield* memberPieces({ type: "frame", ...rest } as unknown as DataObject);
  yield ',"columns":{';
  for (const [index, [name, column]] of Object.entries(columns).entries()) {
    yield `${index ? "," : ""}${JSON.stringify(name)}:`;
    yield* columnJson(column, encoding);
  }
  yield "}}\n";
}

export function frameLine(frame: Frame, encoding: Encoding): string {
  return [...framePieces(frame, encoding)].join("");
}

/** The most values of a series in one line. Rows beyond these go ahead of their frame, in lines of the type "rows". */
export const VALUES_PER_LINE = 250_000;

function* rowLines(series: Series): Generator<string> {
  for (const [name, table] of Object.entries(series)) {
    const columns = Object.entries(table);
    const stride = Math.ceil(VALUES_PER_LINE / columns.length);
    for (let start = 0; start < (table.time?.length ?? 0); start += stride) {
      const part = Object.fromEntries(columns.map(([key, values]) => [key, values.slice(start, start + stride)]));
      yield `${dataJson({ type: "rows", series: { [name]: part } })}\n`;
    }
  }
}

function lengthOfLine({ columns, state }: Frame, encoding: Encoding): number {
  const lengths = Object.values(columns).map((column) =>
    encoding === "text" ? NUMBER_CHARACTERS * column.length : jsonLength(column),
  );
  return sum(lengths) + jsonLength(state);
}

/** Pieces are packed also in the encoding `text`, which is as exact. */
function packable({ columns, ...rest }: Frame, encoding: Encoding): DataObject {
  const stored = Object.entries(columns).map(([name, column]) => [
    name,
    encoding === "f32" && column instanceof Float64Array ? new Float32Array(column) : column,
  ]);
  return { type: "frame", ...rest, columns: Object.fromEntries(stored) } as unknown as DataObject;
}

/** Writes a line per frame. Without a header it goes on with a dump that has one. */
export async function writeDump(
  sink: ByteSink,
  header: Header | undefined,
  encoding: Encoding,
  sizes = LINE_SIZES,
): Promise<FrameWriter> {
  function writeLine(line: string | Buffer): Promise<void> {
    if (line.length <= LIMITS.textBytes) return sink.write(line);
    throw new RunError(`${sink.name}: a line would be too long to be read again`, "Use a smaller system.");
  }

  async function writeLines(lines: Iterable<string>): Promise<void> {
    for (const line of lines) await writeLine(line);
  }

  // A frame is one write, so that it is whole or absent, and all frames pass through one buffer.
  let line = Buffer.alloc(0);
  function writeWhole(frame: Frame): Promise<void> {
    const packedBytes = 1.4 * sum(Object.values(frame.columns).map((column) => column.byteLength));
    let length = 0;
    for (const piece of framePieces(frame, encoding)) {
      const needed = length + Buffer.byteLength(piece);
      if (needed > line.length) {
        const larger = Buffer.allocUnsafeSlow(Math.ceil(1.5 * needed + packedBytes));
        line.copy(larger, 0, 0, length);
        line = larger;
      }
      length += line.write(piece, length);
    }
    return writeLine(line.subarray(0, length));
  }

  const writeRows = (series: Series): Promise<void> => writeLines(rowLines(series));

  async function write(frame: Frame): Promise<void> {
    if (frame.series && seriesSize(frame.series) > 2 * VALUES_PER_LINE) {
      await writeRows(frame.series);
      return write({ ...frame, series: undefined });
    }
    if (lengthOfLine(frame, encoding) <= sizes.line) return writeWhole(frame);
    return writeLines(linesInPieces(packable(frame, encoding), sizes));
  }

  if (header) await writeLine(headerLine(header));
  return { write, writeRows, close: () => sink.close() };
}
