// Opening the output of a run.

import { isDeepStrictEqual } from "node:util";
import type { Frame, Header } from "@simpipe/core";
import {
  type ByteSink,
  type Claim,
  checkpointPath,
  claimToAppend,
  type DumpEnding,
  type Encoding,
  type FrameWriter,
  growingFileSink,
  guardOutput,
  headOf,
  isDumpHead,
  isStream,
  refuseIfInput,
  sideFilesOf,
  stdoutSink,
  trimFile,
  WRITABLE_FORMATS,
  writeDump,
  writeOpenMdRun,
} from "@simpipe/io";
import { commandToContinue, formatOf, type Job } from "./job.ts";

export interface Destination {
  /** Absent: stdout. */
  readonly path?: string;
  readonly force?: boolean;
  readonly resume?: boolean;
  /** Held since before the input was read, as that may be the same file. */
  readonly claim?: Claim;
}

/** Throws if the run would replace something that it must not. Call it again once all its inputs have been read. */
export async function guardDestination({ path, force }: Destination, { start, inPlace, isStump }: Job): Promise<void> {
  // A dump is read to its end first, so `simpipe run a.ndjson >> a.ndjson` is safe.
  if (path === undefined) return start.ending ? undefined : refuseIfInput();
  // run.dump and run.dump.gz would share their side files.
  if (formatOf(path) === "openmd" && !isStream(path)) await claimToAppend(checkpointPath(path));
  if (inPlace) return;
  const hint = commandToContinue(path) && ", or continue it with --resume";
  await guardOutput(path, { kind: "original", force: force || isStump, hint });
  if (formatOf(path) !== "openmd") return;
  // A run that is killed at once leaves its checkpoint alone.
  const isOwn = (side: string): boolean => isStump === true && side.endsWith(".checkpoint");
  for (const side of sideFilesOf(path)) await guardOutput(side, { kind: "original", force: force || isOwn(side) });
}

function verifying(writer: FrameWriter, claim: Claim | undefined): FrameWriter {
  return {
    write(frame) {
      claim?.verify();
      return writer.write(frame);
    },
    async writeRows(series) {
      claim?.verify();
      await writer.writeRows?.(series);
    },
    close: () => writer.close(),
  };
}

/** The dump gets a second header only if its settings are no longer the first's. */
async function appendTo(path: string, ending: DumpEnding, header: Header, changed: boolean): Promise<FrameWriter> {
  await trimFile(path, ending.extent);
  const sink = growingFileSink(path, "append");
  if (ending.lacksNewline) await sink.write("\n");
  const isSameRun = isDeepStrictEqual(JSON.parse(JSON.stringify(header.run)), ending.header.run);
  return writeDump(sink, changed || !isSameRun ? header : undefined, encodingOf(header));
}

function encodingOf({ run }: Header): Encoding {
  return run?.encoding ?? "f64";
}

function lastFrameOnly(writer: FrameWriter): FrameWriter {
  let last: Frame | undefined;
  return {
    async write(frame) {
      last = frame;
    },
    async close() {
      if (last) await writer.write(last);
      await writer.close();
    },
  };
}

async function writerFor(sink: ByteSink, header: Header): Promise<FrameWriter> {
  const format = WRITABLE_FORMATS.find(({ name }) => name === formatOf(sink.path)) ?? WRITABLE_FORMATS[0];
  const writer = await format.write(sink, header, { encoding: encodingOf(header) });
  // The programs that start from a .gro take its first frame, which would be the state before the run.
  return format.name === "gro" ? lastFrameOnly(writer) : writer;
}

/** `changed` says that flags have changed the settings of a run that goes on in place. */
export async function openDestination(
  destination: Destination,
  job: Job,
  header: Header,
  changed: boolean,
): Promise<FrameWriter> {
  const { path, claim } = destination;
  await guardDestination(destination, job);
  if (path === undefined) return verifying(await writerFor(stdoutSink(), header), claim);
  claim?.verify();
  const ending = job.inPlace ? job.start.ending : undefined;
  if (ending && isDumpHead(headOf(path).bytes)) return verifying(await appendTo(path, ending, header, changed), claim);
  const writer =
    formatOf(path) === "openmd"
      ? writeOpenMdRun(path, header, { after: ending?.frame, keepsCheckpoint: destination.resume })
      : writerFor(growingFileSink(path), header);
  return verifying(await writer, claim);
}
