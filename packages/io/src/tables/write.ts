import { listNames, type Table, UsageError } from "@simpipe/core";
import { extensionOf } from "../bytes/paths.ts";
import { withResultSink } from "../bytes/sink.ts";
import { encodeDelimited } from "./delimited.ts";
import type { TableFormat } from "./format.ts";
import { encodeJson, encodeNdjson } from "./json.ts";
import { encodeOpenmdLayout } from "./openmd-layout.ts";
import { encodePng, encodeSvg } from "./plots.ts";
import { checkWritable } from "./writable.ts";

export const TABLE_FORMATS: readonly TableFormat[] = [
  { extension: ".csv", summary: "comma-separated values", encode: (table) => encodeDelimited(table, ",") },
  { extension: ".tsv", summary: "tab-separated values", encode: (table) => encodeDelimited(table, "\t") },
  { extension: ".json", summary: "JSON, with units and notes", encode: encodeJson },
  { extension: ".ndjson", summary: "JSON, a line per row", encode: encodeNdjson },
  { extension: ".png", summary: "a plot", encode: encodePng },
  { extension: ".svg", summary: "a plot, as vectors", encode: encodeSvg },
];

export interface TableOutput {
  /** Its extension picks the format. Absent, or "-": CSV on stdout. */
  readonly path?: string;
  /** As after `-i x.dump`: a name that picks no format, such as x.gofr, gets OpenMD's layout. */
  readonly openmdLayout?: boolean;
}

function encoderFor({ path = "-", openmdLayout }: TableOutput): TableFormat["encode"] {
  const isStream = path === "-" || path.startsWith("/dev/");
  const format = TABLE_FORMATS.find(({ extension }) => extension === (isStream ? ".csv" : extensionOf(path)));
  if (format) return format.encode;
  if (openmdLayout) return encodeOpenmdLayout;
  const extensions = listNames(TABLE_FORMATS.map(({ extension }) => extension));
  throw new UsageError(`the name ${path} does not say which format to write`, `End it with one of ${extensions}.`);
}

/** Throws now what `writeTable` would throw after the work: an unknown format, or a place that cannot be written. */
export function checkTableOutput(output: TableOutput): void {
  encoderFor(output);
  checkWritable(output.path);
}

export async function writeTable(table: Table, output: TableOutput = {}): Promise<void> {
  const encode = encoderFor(output);
  await withResultSink(output.path, async (sink) => {
    for await (const piece of encode(table)) await sink.write(piece);
  });
}
