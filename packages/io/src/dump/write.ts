import type { DataObject, Frame, Header } from "@simpipe/core";
import type { ByteSink } from "../bytes/sink.ts";
import type { FrameWriter } from "../trajectory-format.ts";
import { columnJson, dataJson, type Encoding } from "./packing.ts";

export const DUMP_FORMAT = "simpipe-dump";
export const DUMP_VERSION = 1;

export function headerLine(header: Header): string {
  return `${dataJson({ type: "header", format: DUMP_FORMAT, version: DUMP_VERSION, ...header } as unknown as DataObject)}\n`;
}

export function frameLine({ columns, ...rest }: Frame, encoding: Encoding): string {
  const stored = Object.entries(columns).map(
    ([name, column]) => `${JSON.stringify(name)}:${columnJson(column, encoding)}`,
  );
  return `${dataJson({ type: "frame", ...rest }).slice(0, -1)},"columns":{${stored.join(",")}}}\n`;
}

/** Writes a line per frame. Without a header it goes on with a dump that has one. */
export async function writeDump(sink: ByteSink, header: Header | undefined, encoding: Encoding): Promise<FrameWriter> {
  if (header) await sink.write(headerLine(header));
  return { write: (frame) => sink.write(frameLine(frame, encoding)), close: () => sink.close() };
}
