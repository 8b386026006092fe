// Node makes a pipe non-blocking as soon as anything looks at process.stdout. Every process that shares the pipe then
// fails to write to it, as tee does in `tee >(staticprops -o g.csv) | …`. So a command opens stdout only for its data.
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { isatty } from "node:tty";
import { errorCode } from "./system-errors.ts";

const STDOUT = 1;
const STDERR = 2;
const RETRY_MS = 5;

let openStdout = (): NodeJS.WriteStream => process.stdout;

/** Where data goes, also while printing is diverted. */
export function dataStdout(): NodeJS.WriteStream {
  return openStdout();
}

/** Open MPI hands every rank a pseudo-terminal, even when mpirun's own output is a pipe or a file. */
export function stdoutIsTerminal(): boolean {
  return isatty(STDOUT) && process.env.OMPI_COMM_WORLD_SIZE === undefined;
}

export function stderrIsTerminal(): boolean {
  return isatty(STDERR);
}

/** A closed or full stderr must not stop the work, so a failure is dropped. */
export function writeStderr(text: string | Uint8Array): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(STDERR, bytes, done);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Sends whatever plugins and libraries print to stderr, where it cannot damage the data. Returns how to undo that. */
export function divertPrinting(): () => void {
  const names = stderrIsTerminal() ? (["stdout"] as const) : (["stdout", "stderr"] as const);
  const originals = names.map((name) => Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor);
  let isDiverted = true;
  openStdout = () => originals[0].get?.call(process) ?? originals[0].value;
  for (const name of names) {
    // The console keeps the stream that it has once used, so this one passes its text on when the diversion is over.
    const standIn = new Writable({
      write(chunk, _encoding, done) {
        if (isDiverted) writeStderr(chunk);
        else process[name].write(chunk);
        done();
      },
    });
    // Every worker thread pipes into it.
    standIn.setMaxListeners(0);
    Object.defineProperty(process, name, { value: Object.assign(standIn, { fd: STDERR }), configurable: true });
  }
  return () => {
    isDiverted = false;
    for (const [k, name] of names.entries()) Object.defineProperty(process, name, originals[k]);
  };
}
