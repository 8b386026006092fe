import { stderrIsTerminal, writeStderr } from "@simpipe/io";

let isQuiet = false;

export function setQuiet(quiet: boolean): void {
  isQuiet = quiet;
}

/** Whether --quiet has turned off the reports of progress. */
export function wantsQuiet(): boolean {
  return isQuiet;
}

/** A line for the user on stderr: a summary or a hint. Only commands call this, never libraries. */
export function tell(message: string): void {
  writeStderr(`${stderrIsTerminal() ? "\r\x1b[K" : ""}${message}\n`);
}

/** A line for the log of a batch job. A terminal has the progress bar instead. */
export function log(message: string): void {
  if (!isQuiet && !stderrIsTerminal()) tell(message);
}
