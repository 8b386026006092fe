// bzip2, xz and zstd, each through a library that is loaded when a file needs it.
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import { InputError, SimpipeError, warn } from "@simpipe/core";

/** Input goes to a library this much at a time, which bounds what it gives back at once. */
const SLICE_BYTES = 1 << 14;

type Chunks = AsyncIterable<Buffer>;

/** Decodes as bytes are pushed in. An empty push ends the input. */
type Pusher = (bytes: Buffer) => void;

async function* pushedThrough(chunks: Chunks, start: (emit: (bytes: Uint8Array) => void) => Pusher) {
  const decoded: Buffer[] = [];
  const push = start((bytes) => decoded.push(Buffer.from(bytes)));
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        push(chunk.subarray(at, at + SLICE_BYTES));
        yield* decoded.splice(0);
      }
    }
    push(Buffer.alloc(0));
  } catch (error) {
    yield* decoded;
    throw error;
  }
  yield* decoded;
}

function fromBzip2(chunks: Chunks): Chunks {
  const create: () => EventEmitter & { write: Pusher; end(): void } = createRequire(import.meta.url)("unbzip2-stream");
  return pushedThrough(chunks, (emit) => {
    let failure: unknown;
    const stream = create().on("data", emit);
    stream.on("error", (error) => {
      failure = error;
    });
    return (bytes) => {
      if (bytes.length > 0) stream.write(bytes);
      else stream.end();
      if (failure) throw failure;
    };
  });
}

function fromZstd(chunks: Chunks): Chunks {
  const { Decompress }: typeof import("fzstd") = createRequire(import.meta.url)("fzstd");
  return pushedThrough(chunks, (emit) => {
    const stream = new Decompress(emit);
    return (bytes) => stream.push(bytes, bytes.length === 0);
  });
}

async function* fromXz(chunks: Chunks): AsyncGenerator<Buffer> {
  // A copy of the library decodes one stream at a time, and a topology is read while its trajectory is open.
  const load = createRequire(import.meta.url);
  delete load.cache[load.resolve("xz-decompress")];
  const { XzReadableStream }: typeof import("xz-decompress") = load("xz-decompress");
  const iterator = chunks[Symbol.asyncIterator]();

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const next = await iterator.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  }
  try {
    const reader = new XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield Buffer.from(next.value);
  } finally {
    await iterator.return?.();
  }
}

const COMPRESSIONS = [
  { program: "bzip2", magic: /^425a683[1-9]/, decode: fromBzip2 },
  { program: "xz", magic: /^fd377a58/, decode: fromXz },
  { program: "zstd", magic: /^28b52ffd/, decode: fromZstd },
];

/** Undefined unless `head` starts one of these compressions. A stream that is cut off yields what it has. */
export function decompressed(head: Buffer, chunks: Chunks, name: string): Chunks | undefined {
  const compression = COMPRESSIONS.find(({ magic }) => magic.test(head.toString("hex", 0, 4)));
  if (!compression) return undefined;
  const { program, decode } = compression;
  let hasEnded = false;
  async function* input(): AsyncGenerator<Buffer> {
    yield* chunks;
    hasEnded = true;
  }
  const decoded = decode(input());
  async function* output(): AsyncGenerator<Buffer> {
    let bytes = 0;
    try {
      for await (const chunk of decoded) {
        bytes += chunk.length;
        if (chunk.length > 0) yield chunk;
      }
    } catch (error) {
      if (error instanceof SimpipeError) throw error;
      const problem = `the ${program} data are ${hasEnded ? "cut off or " : ""}damaged`;
      if (!hasEnded || bytes === 0) throw new InputError({ file: name }, problem, `Check it with ${program} -t.`);
      warn(`${name}: the input ended early: ${problem}. What comes before is used.`);
    }
  }
  return output();
}
