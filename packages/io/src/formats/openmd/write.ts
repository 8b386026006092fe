import { type Frame, type Header, type Topology, topologyAt, UsageError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { FrameWriter } from "../format.ts";
import { formatMetaData } from "./metadata/format.ts";
import { metaDataOf, withMolecules } from "./metadata/from-topology.ts";
import { joinResidues } from "./metadata/joined-residues.ts";
import type { MetaData } from "./metadata/types.ts";
import { CONVERTED_COMMENT } from "./recognise.ts";
import { snapshotPrinter } from "./snapshots/format.ts";
import type { OpenMdSettings } from "./system.ts";

export const FILE_END = Buffer.from("</OpenMD>\n");
/** They say where a starting state comes from, and a snapshot takes their place. */
const STARTING_KEYWORDS = /^(initialConfig|density)$/i;

export function fileStart(metadata: MetaData, converted = false): Buffer {
  const keywords = metadata.keywords.filter(({ key }) => !STARTING_KEYWORDS.test(key));
  return Buffer.from(
    `<OpenMD version=${metadata.version}>\n  <MetaData>\n${converted ? `${CONVERTED_COMMENT}\n` : ""}${formatMetaData({ ...metadata, keywords })}\n  </MetaData>\n`,
  );
}

/** A whole .omd file that needs no include. */
export function formatOmd(metadata: MetaData, topology: Topology, frame: Frame, converted = false): Buffer {
  return Buffer.concat([fileStart(metadata, converted), snapshotPrinter(topology)(frame), FILE_END]);
}

/** The header's own metadata, unless it has none or a selection has cut the system down. */
export function describeSystem(header: Header, frame: Frame, name: string): { metadata: MetaData; topology: Topology } {
  const topology = withMolecules(joinResidues(topologyAt(header.topology, frame), frame).topology, frame);
  const metadata = (header.settings as Partial<OpenMdSettings>).system?.metadata;
  const sizes = ({ molecules, components }: Topology | MetaData): string =>
    components.map(({ molecule, count }) => [count, molecules[molecule].atoms.length]).join();
  return {
    topology,
    metadata: metadata && sizes(metadata) === sizes(topology) ? metadata : metaDataOf(topology, name),
  };
}

export function checkMolecular({ model }: Header): void {
  if (model === "md") return;
  throw new UsageError(`OpenMD's formats cannot hold the ${model} model`, "Write .ndjson or .xyz.");
}

/** An .omd or .eor holds one state: the last. */
export async function writeOmd(
  sink: ByteSink,
  header: Header,
  { converted }: { converted?: boolean },
): Promise<FrameWriter> {
  checkMolecular(header);
  let last: Frame | undefined;
  return {
    async write(frame) {
      last = frame;
    },
    async close() {
      const system = last && describeSystem(header, last, sink.name);
      if (last && system) await sink.write(formatOmd(system.metadata, system.topology, last, converted));
      await sink.close();
    },
  };
}

/** The .dump alone. run-files.ts writes what a run keeps beside it. */
export async function writeOpenMdDump(
  sink: ByteSink,
  header: Header,
  { converted }: { converted?: boolean },
): Promise<FrameWriter> {
  checkMolecular(header);
  let print: ((frame: Frame) => Uint8Array) | undefined;
  return {
    async write(frame) {
      if (!print) {
        const { metadata, topology } = describeSystem(header, frame, sink.name);
        print = snapshotPrinter(topology);
        await sink.write(fileStart(metadata, converted));
      }
      await sink.write(print(frame));
    },
    async close() {
      if (print) await sink.write(FILE_END);
      await sink.close();
    },
  };
}
