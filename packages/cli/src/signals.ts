import { removeAllTemporaries } from "@simpipe/io";

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** One signal may arrive twice: from the terminal, and passed on by a launcher. */
const ECHO_MS = 200;

let graceful: AbortController | undefined;
let firstSignalAt = -Infinity;

function onSignal(signal: NodeJS.Signals): void {
  if (graceful && !graceful.signal.aborted) {
    graceful.abort(signal);
    firstSignalAt = performance.now();
  }
  if (performance.now() - firstSignalAt < ECHO_MS) return;
  removeAllTemporaries();
  // Die of the signal itself, so that the shell sees why.
  for (const each of SIGNALS) process.off(each, onSignal);
  process.kill(process.pid, signal);
}

/** A signal removes temporary files and ends the command. */
export function handleSignals(): void {
  for (const signal of SIGNALS) process.on(signal, onSignal);
}

/** From now on the first signal only aborts what this returns, with its name as the reason. A second ends the command. */
export function stopOnSignal(): AbortSignal {
  graceful ??= new AbortController();
  return graceful.signal;
}
