import { closeSync, openSync, readSync, statSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { UsageError } from "@simpipe/core";
import { isGzip } from "../bytes/text.ts";
import { DUMP_FORMAT } from "../dump/write.ts";

const HEAD_BYTES = 1024;

/** Empty for whatever is no readable file. A named pipe is not opened, as that would wait for its writer. */
function headOf(path: string): Buffer {
  try {
    if (!statSync(path).isFile()) return Buffer.alloc(0);
    const head = Buffer.alloc(HEAD_BYTES);
    const descriptor = openSync(path, "r");
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return isGzip(head) ? gunzipSync(head.subarray(0, length), { finishFlush: constants.Z_SYNC_FLUSH }) : head;
  } catch {
    return Buffer.alloc(0);
  }
}

/** Tables and dumps share the extension .ndjson, so one slip of -o could put a table in place of a long run. */
export function spareDump(path: string): void {
  if (!headOf(path).includes(`"${DUMP_FORMAT}"`)) return;
  throw new UsageError(`${path} holds a trajectory, which a table may not replace`, "Give -o another name.");
}
