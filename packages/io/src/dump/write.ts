import { type DataObject, type Frame, type Header, sum } from "@simpipe/core";
import type { ByteSink } from "../bytes/sink.ts";
import type { FrameWriter } from "../trajectory-format.ts";
import { columnJson, dataJson, type Encoding, memberPieces } from "./packing.ts";

export const DUMP_FORMAT = "simpipe-dump";
export const DUMP_VERSION = 1;

export function headerLine(header: Header): string {
  return `${dataJson({ type: "header", format: DUMP_FORMAT, version: DUMP_VERSION, ...header } as unknown as DataObject)}\n`;
}

function* framePieces({ columns, ...rest }: Frame, encoding: Encoding): Generator<string> {
  yield "{";
  yield* memberPieces({ type: "frame", ...rest });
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

/** Writes a line per frame. Without a header it goes on with a dump that has one. */
export async function writeDump(sink: ByteSink, header: Header | undefined, encoding: Encoding): Promise<FrameWriter> {
  if (header) await sink.write(headerLine(header));
  // A frame is one write, so that it is whole or absent, and all frames pass through one buffer.
  let line = Buffer.alloc(0);
  function write(frame: Frame): Promise<void> {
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
    return sink.write(line.subarray(0, length));
  }
  return { write, close: () => sink.close() };
}
