import { closeSync, openSync, readSync, statSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { sha256 } from "./sha256.ts";
import { isGzip } from "./text.ts";

const HEAD_BYTES = 4096;
const SAMPLE_BYTES = 1 << 20;

export interface FileHead {
  /** The first few kilobytes, unzipped. */
  readonly bytes: Buffer;
  readonly isGzipped: boolean;
}

function bytesOf(path: string, start: number, most: number): Buffer {
  try {
    // Opening a named pipe would wait for its writer.
    if (!statSync(path).isFile()) return Buffer.alloc(0);
    const bytes = Buffer.alloc(most);
    const descriptor = openSync(path, "r");
    const length = readSync(descriptor, bytes, 0, most, start);
    closeSync(descriptor);
    return bytes.subarray(0, length);
  } catch {
    return Buffer.alloc(0);
  }
}

/** A look into a file that does not count as reading it. It is empty for whatever is no readable file. */
export function headOf(path: string): FileHead {
  const bytes = bytesOf(path, 0, HEAD_BYTES);
  if (!isGzip(bytes)) return { bytes, isGzipped: false };
  try {
    return { bytes: gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }), isGzipped: true };
  } catch {
    return { bytes, isGzipped: true };
  }
}

/** A digest of the megabyte or so before `end`, to tell two files apart without reading them through. */
export function sampleOf(path: string, end = SAMPLE_BYTES): string {
  const length = Math.min(end, SAMPLE_BYTES);
  return sha256()
    .update(bytesOf(path, end - length, length))
    .digest("hex")
    .slice(0, 16);
}
