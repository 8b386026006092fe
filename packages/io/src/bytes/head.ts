import { closeSync, openSync, readSync, statSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { sha256 } from "./sha256.ts";
import { isGzip } from "./text.ts";

const HEAD_BYTES = 4096;
const SAMPLE_BYTES = 1 << 22;

export interface FileHead {
  /** The first few kilobytes, unzipped. */
  readonly bytes: Buffer;
  readonly isGzipped: boolean;
}

function firstBytes(path: string, most = HEAD_BYTES): Buffer {
  try {
    // Opening a named pipe would wait for its writer.
    if (!statSync(path).isFile()) return Buffer.alloc(0);
    const bytes = Buffer.alloc(most);
    const descriptor = openSync(path, "r");
    const length = readSync(descriptor, bytes);
    closeSync(descriptor);
    return bytes.subarray(0, length);
  } catch {
    return Buffer.alloc(0);
  }
}

/** A look into a file that does not count as reading it. It is empty for whatever is no readable file. */
export function headOf(path: string): FileHead {
  const bytes = firstBytes(path);
  if (!isGzip(bytes)) return { bytes, isGzipped: false };
  try {
    return { bytes: gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }), isGzipped: true };
  } catch {
    return { bytes, isGzipped: true };
  }
}

/** A digest of a file's first megabytes, to tell two files apart without reading them through. */
export function sampleOf(path: string): string {
  return sha256().update(firstBytes(path, SAMPLE_BYTES)).digest("hex");
}
