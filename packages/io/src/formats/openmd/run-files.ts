// The files of a run in OpenMD's formats: the .dump, the latest state as .eor, the stats as .stat, and a file for each
// other series. They lack the digits and the state to go on from, so until the run is done a checkpoint lies beside
// them: a dump of one frame, which also says how long each file was before that frame.

import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Frame, type Header, InputError, type Series, warn } from "@simpipe/core";
import { sampleOf } from "../../bytes/head.ts";
import { isInput } from "../../bytes/inputs.ts";
import { extensionOf, withExtension } from "../../bytes/paths.ts";
import { type ByteSink, fillSink, growingFileSink, replaceFile, resultFileSink } from "../../bytes/sink.ts";
import { writeDump } from "../dump/write.ts";
import type { FrameWriter } from "../format.ts";
import { rnemdFileOf } from "./rnemd-file.ts";
import { type SideTable, sideTablesOf } from "./side-files.ts";
import { snapshotPrinter } from "./snapshots/format.ts";
import { checkMolecular, describeSystem, FILE_END, fileStart, formatOmd } from "./write.ts";

/** The key of the .dump among the sizes. The others go by their extensions. */
const DUMP = "dump";

interface Checkpoint extends Frame {
  readonly written?: Readonly<Record<string, number>>;
  /** Of the end of what the .dump held then, to know it again by. */
  readonly digest?: string;
  /** The state goes to .next.eor, since the .eor was the first run's input. */
  readonly sparesRestart?: boolean;
}

/** For run.dump and for run.eor, run.checkpoint. */
export function checkpointPath(path: string): string {
  return withExtension(path.replace(/\.next\.eor$/i, ".eor"), ".checkpoint");
}

/** run.eor beside run.dump, unless the run read that very file. */
function restartPath(dump: string, after?: Checkpoint): string {
  const path = withExtension(dump, ".eor");
  return after?.sparesRestart || isInput(path) ? withExtension(dump, ".next.eor") : path;
}

/** The files beside `dump` that a new run would replace. */
export function sideFilesOf(dump: string): string[] {
  const stem = basename(withExtension(dump, ""));
  const names = existsSync(dirname(dump)) ? readdirSync(dirname(dump)) : [];
  const tables = names.filter(
    (name) => name.startsWith(stem) && /^\.(restraint|constraint|rnemd|rnemdFlux)\.dat$/.test(name.slice(stem.length)),
  );
  return [
    restartPath(dump),
    ...[".stat", ".fz", ".rnemd", ".checkpoint"].map((extension) => withExtension(dump, extension)),
    ...tables.map((name) => join(dirname(dump), name)),
  ];
}

/** Whether an .eor is the checkpoint's state as it was written. One that was edited is an input of its own. */
export function isRestartOf(path: string, header: Header, frame: Frame): boolean {
  const { metadata, topology } = describeSystem(header, frame, path);
  return extensionOf(path) === ".eor" && readFileSync(path).equals(formatOmd(metadata, topology, frame));
}

/** Whether a .dump is still the one that the checkpoint's run wrote, and holds at most that frame more than it did. */
export function isDumpOf(path: string, header: Header, frame: Checkpoint): boolean {
  const written = frame.written?.[DUMP] ?? 0;
  const { metadata, topology } = describeSystem(header, frame, path);
  const beyond = statSync(path).size - written;
  return (
    beyond >= 0 && beyond <= formatOmd(metadata, topology, frame).length && sampleOf(path, written) === frame.digest
  );
}

/** Takes every file back to where it was before the checkpoint's frame. */
function rewind(pathOf: (key: string) => string, written: Readonly<Record<string, number>>): void {
  for (const [key, size] of Object.entries(written)) {
    const file = pathOf(key);
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) >= size) continue;
    throw new InputError({ file }, "it is shorter than when its run stopped", "Continue under another name with -o.");
  }
  for (const [key, size] of Object.entries(written)) if (existsSync(pathOf(key))) truncateSync(pathOf(key), size);
}

export interface RunFileOptions {
  /** The checkpoint's frame, if the files are to be continued. */
  readonly after?: Frame;
  /** Leave the checkpoint also when the run has finished, so that a job that is repeated can tell. */
  readonly keepsCheckpoint?: boolean;
}

export async function writeOpenMdRun(path: string, header: Header, options: RunFileOptions = {}): Promise<FrameWriter> {
  checkMolecular(header);
  const after: Checkpoint | undefined = options.after;
  const restart = restartPath(path, after);
  const sparesRestart = restart !== withExtension(path, ".eor");
  const pathOf = (key: string): string => (key === DUMP ? path : withExtension(path, key));
  const known = Object.fromEntries(Object.entries(after?.written ?? {}).filter(([key]) => /^[\w.]+$/.test(key)));
  if (sparesRestart && !after) {
    warn(`${withExtension(path, ".eor")} is an input of this run, so the latest state goes to ${restart}.`);
  }
  rewind(pathOf, known);
  const files = new Map(Object.keys(known).map((key) => [key, growingFileSink(pathOf(key), "append")]));
  const tables = new Map<string, SideTable>();
  let system: (ReturnType<typeof describeSystem> & { print(frame: Frame): Uint8Array }) | undefined;
  let last: Frame | undefined;

  async function fileFor(key: string, title: string | Buffer): Promise<ByteSink> {
    const file = files.get(key) ?? growingFileSink(pathOf(key));
    files.set(key, file);
    if (statSync(pathOf(key)).size === 0) await file.write(title);
    return file;
  }

  function systemAt(frame: Frame): NonNullable<typeof system> {
    const described = system ?? describeSystem(header, frame, path);
    system ??= { ...described, print: snapshotPrinter(described.topology) };
    return system;
  }

  async function writeTables(frame: Frame): Promise<void> {
    for (const [name, create] of sideTablesOf(header, systemAt(frame).metadata, frame)) {
      const table = tables.get(name) ?? create();
      tables.set(name, table);
      await (await fileFor(table.extension, table.title)).write(table.rows(frame));
    }
  }

  /** Rows that come on their own have no frame's stats to fall back on. */
  const writeRows = (frame: Frame, series: Series = {}): Promise<void> =>
    writeTables({ ...frame, series, stats: series.stats ? frame.stats : {} });

  async function writeFiles(frame: Frame): Promise<void> {
    const { metadata, print } = systemAt(frame);
    const start = fileStart(metadata);
    const snapshot = print(frame);
    await (await fileFor(DUMP, start)).write(snapshot);
    await replaceFile(restart, Buffer.concat([start, snapshot, FILE_END]));
    const profile = rnemdFileOf(frame);
    if (profile) await replaceFile(withExtension(path, ".rnemd"), Buffer.from(profile));
    await writeTables(frame);
  }

  function writeCheckpoint(frame: Frame): Promise<void> {
    const written = Object.fromEntries([...files.keys()].map((key) => [key, statSync(pathOf(key)).size]));
    const checkpoint: Checkpoint = { ...frame, written, digest: sampleOf(path, written[DUMP] ?? 0), sparesRestart };
    return fillSink(resultFileSink(checkpointPath(path)), async (sink) => {
      await (await writeDump(sink, header, "f64")).write(checkpoint);
    });
  }

  // A frame at which the run only stopped is not written again, so that the .dump stays evenly spaced.
  if (after?.offSchedule && files.has(DUMP)) await writeRows(after, after.series);
  else if (after) await writeFiles(after);
  last = after;
  return {
    async write(frame) {
      await writeCheckpoint(frame);
      await writeFiles(frame);
      last = frame;
    },
    writeRows: async (series) => last && writeRows(last, series),
    async close() {
      await files.get(DUMP)?.write(FILE_END);
      for (const file of files.values()) await file.close();
      if (last?.end === "finished" && !options.keepsCheckpoint) rmSync(checkpointPath(path), { force: true });
    },
  };
}
