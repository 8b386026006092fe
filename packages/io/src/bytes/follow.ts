import { open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { noteInput } from "./inputs.ts";
import { type ByteSource, sourceOf } from "./source.ts";

const CHUNK_BYTES = 1 << 18;
const POLL_MS = 200;
/** Enough to tell a dump by, and less than any has. */
const HEAD_BYTES = 16;

/** A file that grows, as `tail -f` reads it. `isOver` is asked whenever all that there is has been read and used. */
export function followFile(path: string, isOver: () => boolean | Promise<boolean>): Promise<ByteSource> {
  async function* chunks(): AsyncGenerator<Buffer> {
    const file = await open(path);
    try {
      for (let mayGrow = true; ; ) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
        if (bytesRead > 0) yield buffer.subarray(0, bytesRead);
        else if (!mayGrow) return;
        else await sleep(POLL_MS);
        // One more read takes what was written just before the end.
        mayGrow = bytesRead > 0 || !(await isOver());
      }
    } finally {
      await file.close();
    }
  }
  noteInput(path);
  return sourceOf(chunks(), path, path, HEAD_BYTES);
}
