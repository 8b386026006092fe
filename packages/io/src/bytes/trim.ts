// Cutting the end off a file that is to be appended to, without copying what stays.
import { createReadStream, statSync, truncateSync } from "node:fs";
import { open } from "node:fs/promises";
import { createInflateRaw } from "node:zlib";
import { headOf } from "./head.ts";
import { fillSink, resultFileSink } from "./sink.ts";
import { openFile } from "./source.ts";
import { explainFileError } from "./system-errors.ts";
import { utf16Kind } from "./text.ts";

/** Of a gzip member as we write it: with no name, comment or other field. */
const PLAIN_MEMBER_START = Buffer.from([0x1f, 0x8b, 8, 0]);
const MEMBER_HEADER_BYTES = 10;
/** A checksum, and the length of the content modulo 2³². */
const MEMBER_TRAILER_BYTES = 8;
const MARK = Buffer.from("\uFEFF");

async function bytesAt(path: string, position: number, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, Math.max(0, position));
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Where the member that starts at `start` ends, and how much it holds. Undefined if it is cut off or not ours. */
async function memberAt(path: string, start: number): Promise<{ end: number; content: number } | undefined> {
  if (!(await bytesAt(path, start, PLAIN_MEMBER_START.length)).equals(PLAIN_MEMBER_START)) return undefined;
  const inflater = createInflateRaw();
  const reader = createReadStream(path, { start: start + MEMBER_HEADER_BYTES });
  let content = 0;
  try {
    for await (const chunk of reader.pipe(inflater)) content += chunk.length;
  } catch {
    return undefined;
  } finally {
    reader.destroy();
  }
  const end = start + MEMBER_HEADER_BYTES + inflater.bytesWritten + MEMBER_TRAILER_BYTES;
  return end <= statSync(path).size ? { end, content } : undefined;
}

/** The size of the members that hold exactly the first `length` bytes, if they do. */
async function membersHolding(path: string, length: number): Promise<number | undefined> {
  let end = 0;
  let content = 0;
  while (content < length) {
    const member = await memberAt(path, end);
    if (!member) return undefined;
    end = member.end;
    content += member.content;
  }
  return content === length ? end : undefined;
}

async function rewrite(path: string, length: number, gzip: boolean): Promise<void> {
  await fillSink(resultFileSink(path, gzip), async (sink) => {
    let left = length;
    for await (const chunk of (await openFile(path)).chunks) {
      if (left > 0) await sink.write(chunk.subarray(0, left));
      left -= chunk.length;
    }
  });
}

/** Of a text file, in bytes as a `ByteSource` yields them. */
export interface Extent {
  readonly kept: number;
  readonly total: number;
  /** Of the last line that is kept, with its newline. */
  readonly lastLine: number;
}

/** The size of the file that holds just what is kept. Undefined where no cut gives that. */
async function sizeToKeep(path: string, { kept, total, lastLine }: Extent): Promise<number | undefined> {
  const { bytes, isGzipped } = headOf(path);
  const { size } = statSync(path);
  if (utf16Kind(bytes)) return undefined;
  if (!isGzipped) return size - (total - kept);
  // The usual case needs no second pass: the last member is whole, and holds the last line or, from gzip itself, all.
  const trailer = await bytesAt(path, size - 4, 4);
  if (kept === total && [lastLine, total % 2 ** 32].includes(trailer.readUInt32LE())) return size;
  return membersHolding(path, kept + (bytes.subarray(0, MARK.length).equals(MARK) ? MARK.length : 0));
}

/** Only a file that another program has recoded or compressed, and that cannot just be cut, is written anew. */
export async function trimFile(path: string, extent: Extent): Promise<void> {
  try {
    const size = await sizeToKeep(path, extent);
    if (size === undefined) await rewrite(path, extent.kept, headOf(path).isGzipped);
    else truncateSync(path, size);
  } catch (error) {
    throw explainFileError(error, path, "write");
  }
}
