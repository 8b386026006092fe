// Takes a run to its end, in a `simpipe run` process of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, rmSync } from "node:fs";
import { InputError } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import {
  BusyError,
  claimToAppend,
  type DumpEnding,
  endingOf,
  explainFileError,
  openFile,
  readText,
  writerLives,
} from "@simpipe/io";
import { type Job, type Plan, readResult, writeResult } from "./jobs.ts";

/** Ctrl-C reaches the runs by itself, and a second signal would stop them before they have saved. */
const SIGNAL_DELAY_MS = 2000;

export interface Outcome {
  /** A run is busy while another process is at it. */
  readonly status: "finished" | "interrupted" | "failed" | "busy";
  readonly cause?: string;
  readonly warnings?: readonly string[];
}

/** Undefined if there is none yet. */
async function endingOfDump({ dump }: Job): Promise<DumpEnding | undefined> {
  try {
    return existsSync(dump) ? await endingOf(await openFile(dump)) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each flag that has a value, as one word, so that a value may start with a dash. */
export function flagWords(flags: Readonly<Record<string, string | number | undefined | readonly string[]>>): string[] {
  return Object.entries(flags).flatMap(([flag, values]) => [values ?? []].flat().map((value) => `--${flag}=${value}`));
}

function argumentsFor(
  { input, companions, threads, steps, precision, backend, encoding, plugins: plugin, allowsIdle }: Plan,
  job: Job,
  ending?: DumpEnding,
): string[] {
  // A dump of the first release has had these values, and does not say so.
  const set = ending && !ending.header.run?.job ? [] : job.point.map(({ key, value }) => `${key}=${value}`);
  const flags = flagWords({
    ...companions,
    output: job.dump,
    set,
    threads,
    steps,
    precision,
    backend,
    encoding,
    plugin,
  });
  return ["--resume", ...flags, ...(allowsIdle ? ["--allow-idle"] : []), "--", input];
}

function openLog({ log }: Job): number {
  try {
    return openSync(log, "w");
  } catch (error) {
    throw explainFileError(error, log, "write");
  }
}

/** Returns the signal or the status that the process ended with. */
async function runProcess(words: readonly string[], job: Job, signal: AbortSignal): Promise<string | number> {
  const log = openLog(job);
  const child = spawn(process.execPath, [installedPath("dist", "simpipe.js"), "run", ...words], {
    stdio: ["ignore", "ignore", log],
    // Under srun, each run must not try to join an MPI world.
    env: { ...process.env, SIMPIPE_MPI: "off" },
  });
  closeSync(log);
  const stop = (): void =>
    void setTimeout(() => child.kill(), signal.reason === "SIGINT" ? SIGNAL_DELAY_MS : 0).unref();
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
  const [status, killer] = await once(child, "exit").finally(() => signal.removeEventListener("abort", stop));
  return killer ?? status;
}

/** The run's own message, which is the last in its log. */
function causeOf({ log }: Job, ending: string | number): string {
  const message = readText(log)
    .split(/^simpipe: /m)
    .slice(1)
    .at(-1);
  return message && !message.startsWith("warning") ? message.trim() : `it ended with ${ending}`;
}

function warningsOf({ log }: Job): string[] {
  return Array.from(readText(log).matchAll(/^simpipe: warning: (.*)$/gm), ([, warning]) => warning);
}

async function runToEnd(plan: Plan, job: Job, signal: AbortSignal): Promise<Outcome> {
  if (readResult(job)) return { status: "finished" };
  // A run lives on when only its sweep was killed.
  if (await writerLives(job.dump)) return { status: "busy", cause: `another process is writing ${job.dump}` };
  const earlier = await endingOfDump(job);
  let last = earlier;
  let warnings: string[] = [];
  if (last?.frame.end !== "finished") {
    const ending = await runProcess(argumentsFor(plan, job, earlier), job, signal);
    if (ending !== 0 && signal.aborted) return { status: "interrupted" };
    last = ending === 0 ? await endingOfDump(job) : undefined;
    if (!last) return { status: "failed", cause: causeOf(job, ending) };
    warnings = warningsOf(job);
  }
  const { summary = {}, stats } = last.frame;
  await writeResult(job, Object.keys(summary).length ? { ...summary } : stats, last.header.units);
  if (plan.discardDumps) rmSync(job.dump);
  return { status: "finished", warnings };
}

/** The lock on the log keeps a second sweep off the run, also between the end of its process and its result. */
export async function finishJob(plan: Plan, job: Job, signal: AbortSignal): Promise<Outcome> {
  try {
    const claim = await claimToAppend(job.log);
    return await runToEnd(plan, job, signal).finally(claim.release);
  } catch (error) {
    if (error instanceof BusyError) return { status: "busy", cause: "another sweep is at it" };
    throw error;
  }
}
