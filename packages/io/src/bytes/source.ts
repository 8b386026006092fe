import { readSync } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { constants, createGunzip } from "node:zlib";
import { LIMITS } from "@simpipe/core";
import { decompressed } from "./decompress.ts";
import { noteInput } from "./inputs.ts";
import { explainFileError } from "./system-errors.ts";
import { heldInputs, isGzip, tooLarge, utf16Kind } from "./text.ts";

const CHUNK_BYTES = 1 << 18;
const HEAD_BYTES = 4096;

/** Bytes that can be read once: unzipped, and if they are text, without a byte-order mark and not in UTF-16. */
export interface ByteSource {
  /** For messages: the path, or "stdin". */
  readonly name: string;
  /** Absent for stdin. */
  readonly path?: string;
  /** The first few kilobytes, or all there is, to recognise the format by. `chunks` still yields them. */
  readonly head: Buffer;
  readonly chunks: AsyncIterable<Buffer>;
  /** Hands back a chunk that is done with, to be filled again. Fresh memory costs more than reading does. */
  recycle?(chunk: Buffer): void;
}

type Peeked = Pick<ByteSource, "head" | "chunks">;

async function peek(chunks: AsyncIterable<Buffer>, bytes: number): Promise<Peeked> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Buffer[] = [];
  for (let length = 0; length < bytes; ) {
    const next = await iterator.next();
    if (next.done) break;
    taken.push(next.value);
    length += next.value.length;
  }
  const first = taken.length === 1 ? taken[0] : Buffer.concat(taken);
  async function* again(): AsyncGenerator<Buffer> {
    try {
      yield first;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head: Buffer.from(first.subarray(0, HEAD_BYTES)), chunks: again() };
}

/** A stream that is cut off yields what it has, so that the format's reader can keep the whole frames. */
function gunzip(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const unzipper = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: CHUNK_BYTES });
  // An error upstream destroys `unzipper` too, and so reaches whoever reads it.
  return pipeline(Readable.from(chunks, { objectMode: false }), unzipper, () => {});
}

async function* fromUtf16(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

async function* withoutMark({ head, chunks }: Peeked): AsyncGenerator<Buffer> {
  let skip = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  for await (const chunk of chunks) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

async function* explained(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw explainFileError(error, name, "read");
  }
}

export async function sourceOf(
  chunks: AsyncIterable<Buffer>,
  name: string,
  path?: string,
  headBytes = HEAD_BYTES,
): Promise<ByteSource> {
  const raw = await peek(explained(chunks, name), 4);
  const unzipped = isGzip(raw.head) ? explained(gunzip(raw.chunks), name) : decompressed(raw.head, raw.chunks, name);
  const plain = unzipped ? await peek(unzipped, 4) : raw;
  const utf16 = utf16Kind(plain.head);
  return { name, path, ...(await peek(utf16 ? fromUtf16(plain.chunks, utf16) : withoutMark(plain), headBytes)) };
}

let stdin: Readable | undefined;

/** As `openSource`, for a file that is no input, such as an earlier output. */
export async function openFile(path: string): Promise<ByteSource> {
  const issued = new WeakSet<ArrayBufferLike>();
  const spare: ArrayBufferLike[] = [];
  async function* chunks(): AsyncGenerator<Buffer> {
    const file = await open(path);
    try {
      const isRegular = (await file.stat()).isFile();
      for (;;) {
        const buffer = Buffer.from(spare.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES).buffer);
        // The system reads a file ahead by itself, and waking a thread for each chunk costs more than copying it does.
        // A named pipe may keep us waiting. Either way, signals and timers get their turn.
        if (isRegular) await yieldToEvents();
        const length = isRegular
          ? readSync(file.fd, buffer)
          : (await file.read(buffer, 0, CHUNK_BYTES, null)).bytesRead;
        if (length === 0) return;
        issued.add(buffer.buffer);
        yield buffer.subarray(0, length);
      }
    } finally {
      await file.close();
    }
  }
  const recycle = ({ buffer }: Buffer): void => {
    if (issued.delete(buffer)) spare.push(buffer);
  };
  return { ...(await sourceOf(chunks(), path, path)), recycle };
}

/** Opens a file, or stdin for "-". */
export async function openSource(path: string): Promise<ByteSource> {
  noteInput(path);
  const held = heldInputs.get(path);
  if (held) return sourceOf(Readable.from([held]), path === "-" ? "stdin" : path);
  if (path !== "-") return openFile(path);
  stdin = process.stdin;
  return sourceOf(stdin, "stdin");
}

/** Reads the rest of a pipe, which from then on opens as often as a file does. */
export async function holdInput(path: string, { name, chunks }: ByteSource): Promise<void> {
  const taken: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    length += chunk.length;
    if (length > LIMITS.textBytes) throw tooLarge(name);
  }
  heldInputs.set(path, Buffer.concat(taken));
}

/** Stops reading stdin, if it was opened. */
export function releaseStdin(): void {
  stdin?.destroy();
}
