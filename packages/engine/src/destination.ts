import { closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync } from "node:fs";
import { type Header, LIMITS, UsageError } from "@simpipe/core";
import {
  type Encoding,
  extensionOf,
  type FrameWriter,
  growingFileSink,
  isSameFile,
  isWholeLine,
  longLines,
  openSource,
  stdoutSink,
  WRITABLE_FORMATS,
  withResultSink,
  writeDump,
} from "@simpipe/io";

export interface Destination {
  /** Absent: stdout. */
  readonly path?: string;
  /** Go on with the dump that is there. */
  readonly append: boolean;
}

/** Decides before the run starts, so that no run replaces an earlier trajectory or its own input unasked. */
export function checkDestination(
  path: string | undefined,
  input: string,
  isDump: boolean,
  force: boolean,
): Destination {
  if (path === undefined || path === "-") return { append: false };
  if (isSameFile(path, input)) {
    if (isDump) return { path, append: true };
    throw new UsageError(`${path} is the input of this run`, "Give -o another name.");
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isFile() && existing.size > 0 && !force) {
    const goOn = extensionOf(path) === ".ndjson" ? `, or continue it with: simpipe run ${path} -o ${path}` : ".";
    throw new UsageError(`${path} exists already`, `Give -o another name, or replace it with --force${goOn}`);
  }
  return { path, append: false };
}

/** Returns what follows the last newline, and cuts it off the file unless it is a whole line. */
function trimPlain(path: string): Buffer {
  const descriptor = openSync(path, "r+");
  try {
    const pieces: Buffer[] = [];
    for (let end = fstatSync(descriptor).size; end > 0; ) {
      const block = Buffer.alloc(Math.min(end, 1 << 20));
      end -= block.length;
      readSync(descriptor, block, 0, block.length, end);
      const newline = block.lastIndexOf("\n");
      pieces.unshift(block.subarray(newline + 1));
      if (newline < 0) continue;
      const tail = Buffer.concat(pieces);
      if (!isWholeLine(tail)) ftruncateSync(descriptor, end + newline + 1);
      return tail;
    }
    return Buffer.alloc(0);
  } finally {
    closeSync(descriptor);
  }
}

/** A gzip member that was cut off would swallow those after it, so the whole lines are written anew. */
async function rewriteGzipped(path: string): Promise<void> {
  await withResultSink(path, async (sink) => {
    for await (const { bytes, terminated } of longLines(await openSource(path), LIMITS.textBytes)) {
      if (terminated || isWholeLine(bytes)) await sink.write(Buffer.concat([bytes, Buffer.from("\n")]));
    }
  });
}

async function appendTo(path: string, header: Header | undefined, encoding: Encoding): Promise<FrameWriter> {
  const gzipped = /\.gz$/i.test(path);
  if (gzipped) await rewriteGzipped(path);
  const lacksNewline = !gzipped && isWholeLine(trimPlain(path));
  const sink = growingFileSink(path, "append");
  if (lacksNewline) await sink.write("\n");
  return writeDump(sink, header, encoding);
}

/** A dump that is appended to gets a second header only if `changed`: then its settings are no longer the first's. */
export async function openDestination(
  { path, append }: Destination,
  header: Header,
  encoding: Encoding,
  changed: boolean,
): Promise<FrameWriter> {
  if (path === undefined) return writeDump(stdoutSink(), header, encoding);
  if (append) return appendTo(path, changed ? header : undefined, encoding);
  const format = WRITABLE_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)));
  const sink = growingFileSink(path);
  return format ? format.write(sink, header, { encoding }) : writeDump(sink, header, encoding);
}
