import { dirname, join } from "node:path";
import { type Frame, type Header, type Topology, UsageError, warn } from "@simpipe/core";
import { isSameFile, withExtension } from "../bytes/paths.ts";
import { type ByteSink, growingFileSink, withResultSink } from "../bytes/sink.ts";
import type { FrameWriter } from "../trajectory-format.ts";
import { formatMetaData } from "./metadata/format.ts";
import { metaDataOf, withMolecules } from "./metadata/from-topology.ts";
import { findKeyword, type MetaData } from "./metadata/types.ts";
import { type SideTable, sideTablesOf } from "./side-files.ts";
import { snapshotPrinter } from "./snapshots/format.ts";
import type { OpenMdSettings } from "./system.ts";

const FILE_END = Buffer.from("</OpenMD>\n");
/** They say where a starting state comes from, and a snapshot takes their place. */
const STARTING_KEYWORDS = /^(initialConfig|density)$/i;

function fileStart(metadata: MetaData): Buffer {
  const keywords = metadata.keywords.filter(({ key }) => !STARTING_KEYWORDS.test(key));
  return Buffer.from(
    `<OpenMD version=${metadata.version}>\n  <MetaData>\n${formatMetaData({ ...metadata, keywords })}\n  </MetaData>\n`,
  );
}

/** A whole .omd file that needs no include. */
export function formatOmd(metadata: MetaData, topology: Topology, frame: Frame): Buffer {
  return Buffer.concat([fileStart(metadata), snapshotPrinter(topology)(frame), FILE_END]);
}

/** The header's own metadata, unless it has none or a selection has cut the system down. */
function describe(header: Header, frame: Frame, name: string): { metadata: MetaData; topology: Topology } {
  const topology = withMolecules(header.topology, frame);
  const metadata = (header.settings as Partial<OpenMdSettings>).system?.metadata;
  const sizes = ({ molecules, components }: Topology | MetaData): string =>
    components.map(({ molecule, count }) => [count, molecules[molecule].atoms.length]).join();
  return {
    topology,
    metadata: metadata && sizes(metadata) === sizes(topology) ? metadata : metaDataOf(topology, name),
  };
}

function checkMolecular({ model }: Header): void {
  if (model === "md") return;
  throw new UsageError(`OpenMD's formats cannot hold the ${model} model`, "Write .ndjson or .xyz.");
}

/** An .omd or .eor holds one state: the last. */
export async function writeOmd(sink: ByteSink, header: Header): Promise<FrameWriter> {
  checkMolecular(header);
  let last: Frame | undefined;
  return {
    async write(frame) {
      last = frame;
    },
    async close() {
      const system = last && describe(header, last, sink.name);
      if (last && system) await sink.write(formatOmd(system.metadata, system.topology, last));
      await sink.close();
    },
  };
}

/** run.eor beside run.dump, unless the run read that very file. */
function restartPath(dump: string, { file, keywords }: MetaData): string {
  const path = withExtension(dump, ".eor");
  const named = ["initialConfig", "Restraint_file"].flatMap((key) => findKeyword(keywords, key)?.text ?? []);
  const inputs = [file, ...named, ...named.map((name) => join(dirname(file), name))];
  if (!inputs.some((input) => isSameFile(path, input))) return path;
  const other = withExtension(dump, ".next.eor");
  warn(`${path} is an input of this run, so the latest state goes to ${other}.`);
  return other;
}

function dumpWriter(sink: ByteSink, header: Header, first: Frame): FrameWriter {
  const { metadata, topology } = describe(header, first, sink.name);
  const [start, print] = [fileStart(metadata), snapshotPrinter(topology)];
  const restart = sink.path === undefined ? undefined : restartPath(sink.path, metadata);
  const tables = new Map<string, { table: SideTable; file: ByteSink }>();

  async function writeTables(frame: Frame, dump: string): Promise<void> {
    for (const [key, create] of sideTablesOf(header, metadata, frame)) {
      let open = tables.get(key);
      if (!open) {
        const table = create();
        open = { table, file: growingFileSink(withExtension(dump, table.extension)) };
        tables.set(key, open);
        await open.file.write(table.title);
      }
      await open.file.write(open.table.rows(frame));
    }
  }

  return {
    async write(frame) {
      const snapshot = print(frame);
      if (frame === first) await sink.write(start);
      await sink.write(snapshot);
      if (sink.path === undefined) return;
      await withResultSink(restart, (file) => file.write(Buffer.concat([start, snapshot, FILE_END])));
      await writeTables(frame, sink.path);
    },
    async close() {
      await sink.write(FILE_END);
      for (const { file } of tables.values()) await file.close();
    },
  };
}

/** Writes the .dump, and beside it the latest state as .eor, the stats as .stat, and a file for each other series. */
export async function writeOpenMdDump(sink: ByteSink, header: Header): Promise<FrameWriter> {
  checkMolecular(header);
  let writer: FrameWriter | undefined;
  return {
    write(frame) {
      writer ??= dumpWriter(sink, header, frame);
      return writer.write(frame);
    },
    async close() {
      await writer?.close();
      await sink.close();
    },
  };
}
