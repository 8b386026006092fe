import { statSync } from "node:fs";
import { resultFileSink } from "../bytes/sink.ts";
import { explainFileError } from "../bytes/system-errors.ts";

/** Finds out before the work starts whether a result can be written there. It leaves no trace. */
export function checkWritable(path: string | undefined): void {
  if (path === undefined || path === "-") return;
  try {
    // Opening and closing a named pipe would end its reader.
    if (statSync(path, { throwIfNoEntry: false })?.isFIFO()) return;
  } catch (error) {
    throw explainFileError(error, path, "write");
  }
  resultFileSink(path).abort();
}
