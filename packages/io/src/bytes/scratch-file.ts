import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunError } from "@simpipe/core";
import { explainFileError } from "./system-errors.ts";

function inTemporaryFolder<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, `a temporary file in ${tmpdir()} (set TMPDIR to change that)`, "write");
  }
}

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-"));
  try {
    return openSync(join(folder, "scratch"), "w+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Bytes that wait on disk, so that memory stays flat. The file has no name, so not even kill -9 leaves it behind. */
export class ScratchFile {
  private readonly descriptor = inTemporaryFolder(openNameless);
  private length = 0;

  /** Returns the byte at which `data` starts. */
  append(data: Uint8Array | Float64Array): number {
    const start = this.length;
    for (let done = 0; done < data.byteLength; ) {
      done += inTemporaryFolder(() => writeSync(this.descriptor, data, done, data.byteLength - done, start + done));
    }
    this.length += data.byteLength;
    return start;
  }

  /** Fills `out` from the byte `start` on. */
  read(out: Uint8Array | Float64Array, start: number): void {
    for (let done = 0; done < out.byteLength; ) {
      const bytes = readSync(this.descriptor, out, done, out.byteLength - done, start + done);
      if (bytes === 0) throw new RunError(`a temporary file in ${tmpdir()} has shrunk`, "Set TMPDIR to a local disk.");
      done += bytes;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
