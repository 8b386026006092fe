import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { cleanUpAtEnd } from "./cleanups.ts";
import { headOf } from "./head.ts";
import { dataStdout } from "./standard-streams.ts";
import { explainFileError } from "./system-errors.ts";

/** Where output goes. Await each write: that keeps memory flat behind a slow reader, and frees the bytes for reuse. */
export interface ByteSink {
  readonly name: string;
  /** Absent for stdout. */
  readonly path?: string;
  write(data: string | Uint8Array): Promise<void>;
  /** Ends the output. A result file takes its name only now. */
  close(): Promise<void>;
  /** Gives up. A result file is removed, and whatever had its name stays. */
  abort(): void;
}

/** A pipe is written this much at a time, so that a slow reader can be told from one that has stopped. */
const SLICE_BYTES = 1 << 20;

/** Small writes to a result are gathered up to this size, at which they cost the system a third as much. */
const GATHERED_BYTES = 1 << 18;

let waitingSince: number | undefined;
let resultsOpened = 0;

/** For how many milliseconds a pipe has taken none of what waits for it. */
export function outputBlockedFor(): number {
  return waitingSince === undefined ? 0 : performance.now() - waitingSince;
}

async function waitingOnPipe(name: string, action: () => Promise<unknown>): Promise<void> {
  waitingSince = performance.now();
  try {
    await action();
  } catch (error) {
    throw explainFileError(error, name, "write");
  } finally {
    waitingSince = undefined;
  }
}

async function writeSlices(
  name: string,
  bytes: Uint8Array,
  write: (slice: Uint8Array) => Promise<unknown>,
): Promise<void> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    await waitingOnPipe(name, () => write(bytes.subarray(at, at + SLICE_BYTES)));
  }
}

/** With gzip each write is a member of its own, so that the file is valid after every one. */
function encoded(data: string | Uint8Array, gzip: boolean): Uint8Array {
  const plain = typeof data === "string" ? Buffer.from(data) : data;
  return gzip ? gzipSync(plain, { level: 1 }) : plain;
}

const isNamedGzip = (path: string): boolean => /\.gz$/i.test(path);

export function stdoutSink(): ByteSink {
  const write = (slice: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      const stdout = dataStdout();
      // The failure reaches the callback of the write; without a listener it would also be thrown.
      if (stdout.listenerCount("error") === 0) stdout.on("error", () => {});
      stdout.write(slice, (error) => (error ? reject(error) : resolve()));
    });
  return {
    name: "stdout",
    write: (data) => writeSlices("stdout", encoded(data, false), write),
    close: async () => {},
    abort: () => {},
  };
}

/** A named pipe or a device. Opening and writing may wait for a reader, and must leave signals their turn meanwhile. */
function deviceSink(path: string): ByteSink {
  let opening: ReturnType<typeof open> | undefined;
  const opened = (): ReturnType<typeof open> => {
    opening ??= open(path, "w");
    return opening;
  };
  return {
    name: path,
    path,
    write: (data) =>
      writeSlices(path, encoded(data, isNamedGzip(path)), async (slice) => (await opened()).writeFile(slice)),
    close: () => waitingOnPipe(path, async () => (await opened()).close()),
    abort: () => void opening?.then((file) => file.close()).catch(() => {}),
  };
}

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, path, "write");
  }
}

function isDevice(path: string): boolean {
  const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  return existing !== undefined && !existing.isFile() && !existing.isDirectory();
}

/** A write that fails is taken back whole. `name` is for messages. */
function fileSink(name: string, file: string, flags: "w" | "a", gzip: boolean): ByteSink {
  const descriptor = writing(name, () => openSync(file, flags));
  let isOpen = true;
  const abort = (): void => {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  return {
    name,
    path: name,
    async write(data) {
      const bytes = encoded(data, gzip);
      let done = 0;
      try {
        while (done < bytes.length) done += writeSync(descriptor, bytes, done);
      } catch (error) {
        ftruncateSync(descriptor, fstatSync(descriptor).size - done);
        throw explainFileError(error, name, "write");
      }
    },
    close: async () => writing(name, abort),
    abort,
  };
}

/** For a file that nobody reads before it is closed. */
function gathering(sink: ByteSink): ByteSink {
  let gathered: Buffer | undefined;
  let length = 0;
  async function flush(): Promise<void> {
    const waiting = gathered?.subarray(0, length);
    length = 0;
    if (waiting?.length) await sink.write(waiting);
  }
  return {
    ...sink,
    async write(data) {
      const bytes = encoded(data, false);
      if (length + bytes.length > GATHERED_BYTES) await flush();
      if (bytes.length > GATHERED_BYTES) return sink.write(bytes);
      gathered ??= Buffer.allocUnsafe(GATHERED_BYTES);
      gathered.set(bytes, length);
      length += bytes.length;
    },
    async close() {
      await flush();
      await sink.close();
    },
  };
}

/** What is appended is compressed if the file is, whatever its name. */
function usesGzip(path: string): boolean {
  const { bytes, isGzipped } = headOf(path);
  return isGzipped || (bytes.length === 0 && isNamedGzip(path));
}

/** A trajectory, which grows a write at a time under its own name. */
export function growingFileSink(path: string, mode: "replace" | "append" = "replace"): ByteSink {
  if (isDevice(path)) return deviceSink(path);
  return mode === "append" ? fileSink(path, path, "a", usesGzip(path)) : fileSink(path, path, "w", isNamedGzip(path));
}

/** A result, which replaces the file of its name only when it is whole. */
export function resultFileSink(path: string, gzip = isNamedGzip(path)): ByteSink {
  if (isDevice(path)) return deviceSink(path);
  const existing = statSync(path, { throwIfNoEntry: false });
  // Opening a folder gives the right message.
  if (existing?.isDirectory()) return fileSink(path, path, "w", gzip);
  const target = existing ? realpathSync(path) : path;
  resultsOpened += 1;
  const partial = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}-${resultsOpened}.partial`);
  const file = fileSink(path, partial, "w", gzip);
  // Members of gzip end where writes do, which is where a dump may be cut and continued.
  const sink = gzip ? file : gathering(file);
  const removePartial = cleanUpAtEnd(() => rmSync(partial, { force: true }));
  return {
    ...sink,
    async close() {
      await sink.close();
      writing(path, () => renameSync(partial, target));
      removePartial();
    },
    abort() {
      sink.abort();
      removePartial();
    },
  };
}

/** Runs `fill`, and then closes the sink, or aborts it on a failure. */
export async function fillSink(sink: ByteSink, fill: (sink: ByteSink) => Promise<void>): Promise<void> {
  try {
    await fill(sink);
    await sink.close();
  } catch (error) {
    sink.abort();
    throw error;
  }
}

/** For a file that simpipe names and keeps itself, under a claim that it holds already. */
export function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  return fillSink(resultFileSink(path), (sink) => sink.write(content));
}
