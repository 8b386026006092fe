import { setMaxListeners } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { basename } from "node:path";
import { statusAfter, stopOnSignal, tell } from "@simpipe/cli";
import { InputError, type Options, RunError, UsageError, warn } from "@simpipe/core";
import { usableCores, warnIfCrowded } from "@simpipe/host";
import { explainFileError, stdoutSink, withExtension } from "@simpipe/io";
import { claimTableOutput, writeTable } from "@simpipe/tables";
import { type Companions, companionsIn } from "../companions.ts";
import { openRunInput } from "../inputs.ts";
import { finishJob, flagWords, type Outcome } from "./execute.ts";
import { type Axis, axesOf, pointsOf } from "./grid.ts";
import { type Job, jobsOf, type Plan, readResult, readUnits } from "./jobs.ts";
import { scanAxes } from "./scan.ts";
import { slurmScript } from "./slurm.ts";
import { idleKeys, type Row, tableOf } from "./table.ts";

export interface SweepArguments extends Companions {
  readonly input: string;
  readonly set?: readonly string[];
  readonly seeds?: string;
  readonly output?: string;
  readonly dir?: string;
  readonly jobs?: number;
  readonly threads?: number;
  readonly steps?: number;
  readonly precision?: string;
  readonly backend?: string;
  readonly encoding?: string;
  readonly plugin?: readonly string[];
  readonly "discard-dumps"?: boolean;
  readonly "allow-idle"?: boolean;
  readonly gather?: boolean;
  readonly slurm?: boolean;
  readonly task?: number;
  readonly tasks?: number;
}

/** Such an axis, as of ensembles, may give another keyword an effect on only some of the runs. */
function choosesAmongMethods({ values }: Axis): boolean {
  return values.length > 1 && values.some((value) => Number.isNaN(Number(value)));
}

function planOf(args: SweepArguments, axes: readonly Axis[]): Plan {
  const { input, threads = 1, steps, precision, backend, encoding, plugin: plugins = [] } = args;
  const folder = args.dir ?? withExtension(basename(input), ".sweep");
  const discardDumps = args["discard-dumps"] === true;
  const allowsIdle = args["allow-idle"] === true || axes.some(choosesAmongMethods);
  const companions = companionsIn(args);
  return { input, companions, folder, threads, steps, precision, backend, encoding, plugins, discardDumps, allowsIdle };
}

async function printSlurmScript(args: SweepArguments, plan: Plan, jobs: readonly Job[]): Promise<void> {
  const tasks = [...jobs.keys()].filter((task) => !readResult(jobs[task]));
  if (tasks.length === 0) throw new RunError("every run has finished", "Replace --slurm by --gather for the table.");
  const { set, seeds, dir, threads, steps, precision, backend, encoding, plugin } = args;
  const flags = flagWords({
    ...plan.companions,
    set,
    seeds,
    dir,
    threads,
    steps,
    precision,
    backend,
    encoding,
    plugin,
  });
  const switches = (["discard-dumps", "allow-idle"] as const).filter((flag) => args[flag]).map((flag) => `--${flag}`);
  const words = [plan.input, ...flags, ...switches];
  await stdoutSink().write(slurmScript(plan, words, tasks));
  tell(`${tasks.length} runs. When they have ended, replace --slurm by --gather for the table.`);
}

/** Runs the jobs that have no result yet, `width` at a time, until a signal comes. */
async function runJobs(plan: Plan, jobs: readonly Job[], width: number): Promise<Map<Job, Outcome>> {
  const waiting = jobs.filter((job) => !readResult(job));
  if (waiting.length < jobs.length)
    tell(`${jobs.length - waiting.length} of ${jobs.length} runs have finished already.`);
  try {
    mkdirSync(plan.folder, { recursive: true });
  } catch (error) {
    throw explainFileError(error, plan.folder, "write");
  }
  const signal = stopOnSignal();
  setMaxListeners(0, signal);
  const outcomes = new Map<Job, Outcome>();
  const warned = new Set<string>();
  const queue = waiting.values();
  const work = async (): Promise<void> => {
    for (const job of queue) {
      if (signal.aborted) return;
      const outcome = await finishJob(plan, job, signal);
      outcomes.set(job, outcome);
      for (const warning of outcome.warnings ?? []) {
        // The runs differ in the values that their warnings name.
        const gist = warning.replace(/--set (\S+)=\S*:/, "--set $1:");
        if (!warned.has(gist)) warn(warning);
        warned.add(gist);
      }
      const cause = outcome.cause ? `: ${outcome.cause}` : "";
      tell(`[${outcomes.size}/${waiting.length}] ${job.label} ${outcome.status}${cause}`);
    }
  };
  await Promise.all(Array.from({ length: width }, work));
  if (signal.aborted) {
    tell("Stopped. Give the same command again to go on.");
    process.exitCode = statusAfter(signal);
  }
  return outcomes;
}

function rowOf(job: Job, outcome?: Outcome): Row {
  const summary = readResult(job);
  const unfinished = outcome?.status === "failed" ? "failed" : existsSync(job.log) ? "unfinished" : "waiting";
  return { job, summary, status: summary ? "finished" : unfinished };
}

function chosenJobs({ gather, task, tasks }: SweepArguments, jobs: readonly Job[]): readonly Job[] {
  if (task === undefined) return gather ? [] : jobs;
  const count = Math.min(jobs.length, tasks ?? Infinity);
  if (task < count) return jobs.filter((_, run) => run % count === task);
  throw new UsageError(`there is no task ${task}`, `This sweep has the tasks 0 to ${count - 1}.`);
}

/** None for a dump, nor for an input that cannot be read, of which the runs have told. */
async function keywordsOf(path: string): Promise<Options> {
  try {
    const input = await openRunInput(path);
    return input.ending ? {} : ((await input.model.load()).keywords?.(path) ?? {});
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

export async function sweep(args: SweepArguments): Promise<void> {
  const axes = axesOf(args.set ?? [], args.seeds, scanAxes(args.input, args.set ?? []));
  const plan = planOf(args, axes);
  const jobs = await jobsOf(plan, pointsOf(axes));
  if (args.slurm) return printSlurmScript(args, plan, jobs);
  if (args.task === undefined) await claimTableOutput({ path: args.output });
  const chosen = chosenJobs(args, jobs);
  const width = args.jobs ?? Math.max(1, Math.floor(usableCores() / plan.threads));
  if (chosen.length > 1 && width > 1) warnIfCrowded(Math.min(width, chosen.length) * plan.threads);
  const outcomes = chosen.length ? await runJobs(plan, chosen, width) : new Map<Job, Outcome>();
  if (args.task === undefined) {
    const rows = jobs.map((job) => rowOf(job, outcomes.get(job)));
    for (const key of idleKeys(axes, rows)) warn(`runs that differ only in ${key} have the same results.`);
    const units = jobs.map(readUnits).find(Boolean) ?? {};
    await writeTable(tableOf(plan.input, axes, rows, { keywords: await keywordsOf(plan.input), units }), {
      path: args.output,
    });
  }
  const counted = (wanted: Outcome["status"]): number =>
    [...outcomes.values()].filter(({ status }) => status === wanted).length;
  const [failed, busy] = [counted("failed"), counted("busy")];
  if (failed) throw new RunError(`${failed} of ${chosen.length} runs failed`, `Their logs are in ${plan.folder}.`);
  if (busy) throw new RunError(`${busy} runs are still being made by other processes`, "Give the command again later.");
}
