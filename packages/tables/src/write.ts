import { AS_RESULT, claimOutput, extensionOf, formatByName, isStream, writeOutput } from "@simpipe/io";
import { encodeDelimited } from "./delimited.ts";
import { encodeJson, encodeNdjson } from "./json.ts";
import { encodeOpenmdLayout } from "./openmd-layout.ts";
import { encodePng, encodeSvg } from "./plots.ts";
import type { Table } from "./table.ts";

/** A way to write a table. It loads its libraries only when it is used. */
interface TableFormat {
  readonly extensions: readonly string[];
  /** The file's content, in pieces, so that a large table is never one string. */
  encode(table: Table): AsyncIterable<string | Uint8Array>;
}

const TABLE_FORMATS: readonly TableFormat[] = [
  { extensions: [".csv"], encode: (table) => encodeDelimited(table, ",") },
  { extensions: [".tsv"], encode: (table) => encodeDelimited(table, "\t") },
  { extensions: [".json"], encode: encodeJson },
  { extensions: [".ndjson"], encode: encodeNdjson },
  { extensions: [".png"], encode: encodePng },
  { extensions: [".svg"], encode: encodeSvg },
];

export const TABLE_EXTENSIONS = TABLE_FORMATS.flatMap(({ extensions }) => extensions);

export interface TableOutput {
  /** Its extension picks the format. Absent, or "-": CSV on stdout. */
  readonly path?: string;
  /** As after `-i x.dump`: a name that picks no format, such as x.gofr, gets OpenMD's layout. */
  readonly openmdLayout?: boolean;
}

export function takesOpenmdLayout({ path = "-", openmdLayout = false }: TableOutput): boolean {
  return openmdLayout && !isStream(path) && !TABLE_EXTENSIONS.includes(extensionOf(path));
}

function encoderFor(output: TableOutput): TableFormat["encode"] {
  return takesOpenmdLayout(output) ? encodeOpenmdLayout : formatByName(TABLE_FORMATS, output.path ?? "-").encode;
}

/** Throws now what `writeTable` would throw after the work: an unknown format, or a place that must not be written. */
export async function claimTableOutput(output: TableOutput): Promise<void> {
  encoderFor(output);
  await claimOutput(output.path, AS_RESULT);
}

export async function writeTable(table: Table, output: TableOutput = {}): Promise<void> {
  const encode = encoderFor(output);
  await writeOutput(output.path, AS_RESULT, async (sink) => {
    for await (const piece of encode(table)) await sink.write(piece);
  });
}
