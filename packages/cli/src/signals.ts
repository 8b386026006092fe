import { constants } from "node:os";
import { outputBlockedFor, runCleanups } from "@simpipe/io";
import { tell } from "./messages.ts";

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** One signal may arrive twice: from the terminal, and passed on by a launcher. */
const ECHO_MS = 200;
/** After a signal, a pipe that takes nothing for this long will not get the last frame. */
const PATIENCE_MS = 2000;

let graceful: AbortController | undefined;
let firstSignalAt = -Infinity;

/** Of the signal itself, so that the shell sees why. */
function die(signal: NodeJS.Signals): void {
  runCleanups();
  for (const each of SIGNALS) process.off(each, onSignal);
  process.kill(process.pid, signal);
}

function dieIfBlocked(signal: NodeJS.Signals): void {
  if (Math.min(outputBlockedFor(), performance.now() - firstSignalAt) < PATIENCE_MS) return;
  tell("Stopped without a last frame, since nothing reads the output.");
  die(signal);
}

function onSignal(signal: NodeJS.Signals): void {
  if (graceful && !graceful.signal.aborted) {
    graceful.abort(signal);
    firstSignalAt = performance.now();
    setInterval(dieIfBlocked, ECHO_MS, signal).unref();
  }
  if (performance.now() - firstSignalAt >= ECHO_MS) die(signal);
}

/** A signal removes temporary files and locks, and ends the command. */
export function handleSignals(): void {
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.once("exit", runCleanups);
}

/** From now on the first signal only aborts `controller`, with its name as the reason. A second ends the command. */
export function stopOnSignal(controller = new AbortController()): AbortSignal {
  graceful = controller;
  return controller.signal;
}

/** The exit status of a command that has stopped at a signal. Under MPI another rank may have got it. */
export function statusAfter({ reason }: AbortSignal): number {
  return 128 + (constants.signals[reason as NodeJS.Signals] ?? constants.signals.SIGTERM);
}
