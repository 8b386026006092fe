import { InputError } from "@simpipe/core";
import type { ByteSource } from "./source.ts";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;

export interface ByteLine {
  /** Without the newline. */
  readonly bytes: Buffer;
  readonly number: number;
  /** False for a last line that no newline follows. */
  readonly terminated: boolean;
}

/** CR and CRLF end a line as LF does. The LF of a CRLF becomes a blank, so that no byte has to move. */
async function* withPlainNewlines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let endedInReturn = false;
  for await (const chunk of chunks) {
    const plain = endedInReturn || chunk.includes(RETURN) ? Buffer.from(chunk) : chunk;
    if (endedInReturn && plain[0] === NEWLINE) plain[0] = SPACE;
    for (let at = plain === chunk ? -1 : plain.indexOf(RETURN); at >= 0; at = plain.indexOf(RETURN, at)) {
      if (plain[at + 1] === NEWLINE) plain[at + 1] = SPACE;
      plain[at] = NEWLINE;
    }
    if (chunk.length) endedInReturn = chunk[chunk.length - 1] === RETURN;
    yield plain;
  }
}

/** Cuts bytes into lines in linear time, however long they are. One await a line: meant for formats with long lines. */
export async function* longLines(source: ByteSource, limit: number): AsyncGenerator<ByteLine> {
  let pieces: Buffer[] = [];
  let pending = 0;
  let number = 1;
  for await (const chunk of withPlainNewlines(source.chunks)) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      const tail = chunk.subarray(start, end);
      const bytes = pieces.length ? Buffer.concat([...pieces, tail]) : tail;
      pieces = [];
      pending = 0;
      start = end + 1;
      yield { bytes, number: number++, terminated: true };
    }
    if (start < chunk.length) pieces.push(chunk.subarray(start));
    pending += chunk.length - start;
    if (pending > limit) {
      const problem = `the line is longer than ${limit / 1e6} MB`;
      throw new InputError({ file: source.name, line: number }, problem, "Check that it is the right file.");
    }
  }
  if (pending) yield { bytes: Buffer.concat(pieces), number, terminated: false };
}
