import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunError } from "@simpipe/core";
import { explainFileError } from "@simpipe/io";

function inTemporaryFolder<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, `a temporary file in ${tmpdir()} (set TMPDIR to change that)`, "write");
  }
}

/** Numbers in a temporary file. It loses its name at once, so that nothing is left however the process ends. */
export class SpillFile {
  private readonly descriptor: number;
  private length = 0;

  constructor() {
    const path = join(tmpdir(), `simpipe-${crypto.randomUUID()}`);
    this.descriptor = inTemporaryFolder(() => openSync(path, "wx+", 0o600));
    unlinkSync(path);
  }

  /** Returns the index of the first. */
  append(values: Float64Array): number {
    const first = this.length;
    for (let done = 0; done < values.byteLength; ) {
      done += inTemporaryFolder(() =>
        writeSync(this.descriptor, values, done, values.byteLength - done, 8 * first + done),
      );
    }
    this.length += values.length;
    return first;
  }

  read(out: Float64Array, first: number): void {
    for (let done = 0; done < out.byteLength; ) {
      const bytes = readSync(this.descriptor, out, done, out.byteLength - done, 8 * first + done);
      if (bytes === 0) throw new RunError(`a temporary file in ${tmpdir()} has shrunk`, "Set TMPDIR to a local disk.");
      done += bytes;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
