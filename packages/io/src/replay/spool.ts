import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { explainFileError } from "../bytes/system-errors.ts";

/** Records that wait on disk, so that memory stays flat. */
export interface Spool {
  append(record: Uint8Array): void;
  /** From the first; as often as needed. */
  records(): Generator<Buffer>;
  close(): void;
}

function inTemporaryFolder<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, `a temporary file in ${tmpdir()} (set by TMPDIR)`, "write");
  }
}

/** The file loses its name at once, so that not even kill -9 leaves it behind. */
function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-"));
  try {
    return openSync(join(folder, "spool"), "a+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function openSpool(): Spool {
  const descriptor = inTemporaryFolder(openNameless);
  const lengths: number[] = [];
  return {
    append(record) {
      inTemporaryFolder(() => writeFileSync(descriptor, record));
      lengths.push(record.length);
    },
    *records() {
      let position = 0;
      for (const length of lengths) {
        const record = Buffer.allocUnsafeSlow(length);
        position += readSync(descriptor, record, 0, length, position);
        yield record;
      }
    },
    close: () => closeSync(descriptor),
  };
}
