import { closeSync, fstatSync, ftruncateSync, openSync, realpathSync, renameSync, statSync, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { explainFileError } from "./system-errors.ts";
import { forgetTemporary, removeTemporary, trackTemporary } from "./temporary.ts";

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

export function stdoutSink(): ByteSink {
  // The failure reaches the callback of the write; without a listener it would also be thrown.
  if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
  return {
    name: "stdout",
    write: (data) =>
      new Promise((resolve, reject) => {
        process.stdout.write(data, (error) => (error ? reject(explainFileError(error, "stdout", "write")) : resolve()));
      }),
    close: async () => {},
    abort: () => {},
  };
}

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, path, "write");
  }
}

/** In a .gz file each write is a gzip member of its own, so that the file is valid after every one. */
function writeAll(descriptor: number, path: string, data: string | Uint8Array): void {
  const plain = typeof data === "string" ? Buffer.from(data) : data;
  const bytes = /\.gz$/i.test(path) ? gzipSync(plain, { level: 1 }) : plain;
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done);
}

/** A trajectory, which grows a write at a time under its own name. A write that fails is taken back whole. */
export function growingFileSink(path: string, mode: "replace" | "append" = "replace"): ByteSink {
  const descriptor = writing(path, () => openSync(path, mode === "append" ? "a" : "w"));
  let open = true;
  const abort = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  return {
    name: path,
    path,
    async write(data) {
      const before = fstatSync(descriptor);
      try {
        writeAll(descriptor, path, data);
      } catch (error) {
        if (before.isFile()) ftruncateSync(descriptor, before.size);
        throw explainFileError(error, path, "write");
      }
    },
    close: async () => writing(path, abort),
    abort,
  };
}

/** A result, which replaces the file of its name only when it is whole. */
export function resultFileSink(path: string): ByteSink {
  const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  // A device or a named pipe cannot be replaced.
  if (existing && !existing.isFile()) return growingFileSink(path);
  const target = existing ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.partial`);
  const descriptor = writing(path, () => openSync(partial, "w"));
  trackTemporary(partial);
  let open = true;
  const shut = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  return {
    name: path,
    path,
    write: async (data) => writing(path, () => writeAll(descriptor, path, data)),
    async close() {
      writing(path, () => {
        shut();
        renameSync(partial, target);
      });
      forgetTemporary(partial);
    },
    abort() {
      shut();
      removeTemporary(partial);
    },
  };
}

/** Runs `fill` on a result file, or on stdout if there is no path, and closes or aborts the sink. */
export async function withResultSink(path: string | undefined, fill: (sink: ByteSink) => Promise<void>): Promise<void> {
  const sink = path === undefined || path === "-" ? stdoutSink() : resultFileSink(path);
  try {
    await fill(sink);
    await sink.close();
  } catch (error) {
    sink.abort();
    throw error;
  }
}
