import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { headOf } from "../../bytes/head.ts";
import { ScratchFile } from "../../bytes/scratch-file.ts";
import type { ByteSource } from "../../bytes/source.ts";
import { EndOfInput } from "../text/rows.ts";

export interface RandomAccess {
  /** Throws `EndOfInput` for bytes beyond the end, before it allocates them. */
  read(start: number, length: number): Buffer;
  close(): void;
}

function bounded(size: number, fill: (out: Buffer, start: number) => void, close: () => void): RandomAccess {
  function read(start: number, length: number): Buffer {
    if (!(start >= 0 && start + length <= size)) throw new EndOfInput();
    const bytes = Buffer.alloc(length);
    fill(bytes, start);
    return bytes;
  }
  return { read, close };
}

/** A plain file is read where it lies. A pipe or a compressed file is first copied to a temporary one. */
export async function randomAccess({ path, head, chunks }: ByteSource): Promise<RandomAccess> {
  const stored = path === undefined ? undefined : headOf(path);
  if (path !== undefined && stored && !stored.isGzipped && stored.bytes.equals(head)) {
    for await (const _first of chunks) break;
    const descriptor = openSync(path, "r");
    const fill = (out: Buffer, start: number): void => {
      if (readSync(descriptor, out, 0, out.length, start) < out.length) throw new EndOfInput();
    };
    return bounded(fstatSync(descriptor).size, fill, () => closeSync(descriptor));
  }
  const scratch = new ScratchFile();
  let size = 0;
  for await (const chunk of chunks) size = scratch.append(chunk) + chunk.length;
  return bounded(size, scratch.read.bind(scratch), scratch.close.bind(scratch));
}
