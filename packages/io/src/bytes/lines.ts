import { InputError } from "@simpipe/core";
import type { ByteSource } from "./source.ts";

const NEWLINE = 10;

export interface ByteLine {
  /** Without the newline. */
  readonly bytes: Buffer;
  readonly number: number;
  /** False for a last line that no newline follows. */
  readonly terminated: boolean;
}

/** Cuts bytes into lines in linear time, however long they are. One await a line: meant for formats with long lines. */
export async function* longLines(source: ByteSource, limit: number): AsyncGenerator<ByteLine> {
  let pieces: Buffer[] = [];
  let pending = 0;
  let number = 1;
  for await (const chunk of source.chunks) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      const tail = chunk.subarray(start, end);
      const bytes = pieces.length ? Buffer.concat([...pieces, tail]) : tail;
      [pieces, pending, start] = [[], 0, end + 1];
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
