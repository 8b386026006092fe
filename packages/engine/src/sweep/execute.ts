// Takes a run to its end, in a `simpipe run` process of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, rmSync } from "node:fs";
import { type Frame, InputError, installedPath } from "@simpipe/core";
import { explainFileError, readText } from "@simpipe/io";
import { lastWholeFrame } from "../continuation.ts";
import { type Job, type Plan, writeResult } from "./jobs.ts";

/** Ctrl-C reaches the runs by itself, and a second signal would stop them before they have saved. */
const SIGNAL_DELAY_MS = 2000;

export type Outcome =
  { readonly status: "finished" | "interrupted" } | { readonly status: "failed"; readonly cause: string };

/** Undefined if there is none yet. */
async function lastFrameOf({ dump }: Job): Promise<Frame | undefined> {
  try {
    return existsSync(dump) ? (await lastWholeFrame(dump)).frame : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each flag that has a value, as one word, so that a value may start with a dash. */
export function flagWords(flags: Readonly<Record<string, string | number | undefined | readonly string[]>>): string[] {
  return Object.entries(flags).flatMap(([flag, values]) => [values ?? []].flat().map((value) => `--${flag}=${value}`));
}

function argumentsFor(plan: Plan, job: Job, last: Frame | undefined): string[] {
  const { input, threads, precision, encoding, plugins: plugin } = plan;
  const file = (path: string): string => (path.startsWith("-") ? `./${path}` : path);
  const common = { output: job.dump, encoding, plugin };
  if (last) return [file(job.dump), ...flagWords({ ...common, steps: job.lastStep && job.lastStep - last.step })];
  const set = job.point.map(({ key, value }) => `${key}=${value}`);
  return [file(input), "--force", ...flagWords({ ...common, set, threads, precision, steps: plan.steps })];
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

export async function finishJob(plan: Plan, job: Job, signal: AbortSignal): Promise<Outcome> {
  let last = await lastFrameOf(job);
  if (last?.end !== "finished") {
    const ending = await runProcess(argumentsFor(plan, job, last), job, signal);
    if (ending !== 0)
      return signal.aborted ? { status: "interrupted" } : { status: "failed", cause: causeOf(job, ending) };
    last = (await lastWholeFrame(job.dump)).frame;
  }
  await writeResult(job, Object.keys(last.summary ?? {}).length ? { ...last.summary } : last.stats);
  if (plan.discardDumps) rmSync(job.dump);
  return { status: "finished" };
}
