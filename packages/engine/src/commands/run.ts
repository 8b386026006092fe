import { basename } from "node:path";
import { log, shellWord, showProgress, statusAfter, stopOnSignal, tell, threadsOption, withFlags } from "@simpipe/cli";
import { BACKEND_NAMES, type Communicator, requireAgreement, withWorld } from "@simpipe/compute";
import { type Frame, type Header, option, type Series, UsageError } from "@simpipe/core";
import { warnIfCrowded } from "@simpipe/host";
import {
  claimToAppend,
  ENCODINGS,
  type Encoding,
  type FrameWriter,
  headOf,
  isDumpHead,
  stdoutIsTerminal,
  withExtension,
} from "@simpipe/io";
import type { Argv } from "yargs";
import { COMPANION_OPTIONS, type Companions, companionsIn } from "../companions.ts";
import { type Destination, guardDestination, openDestination } from "../destination.ts";
import { commandToContinue, formatOf, type Job, jobFor, requireFinished } from "../job.ts";
import type { BackendName, Precision } from "../model.ts";
import { MODELS } from "../models/index.ts";
import { type Run, startRun } from "../run.ts";
import { parseOverride } from "../settings.ts";

/** The flags of every subcommand that runs a model and writes its dump. */
export const runOptions = {
  output: option.text("Write the dump here (.gz compresses; .dump gives OpenMD's files)", { aliases: ["o"] }),
  set: option.list("Override a keyword of the input: key=value"),
  "allow-idle": option.boolean("Only warn of a --set that has no effect on the run"),
  ...COMPANION_OPTIONS,
  steps: option.number("Take this many steps", { bounds: { whole: true, min: 0 } }),
  threads: threadsOption,
  precision: option.choice("Of pair arithmetic [default: mixed]", ["double", "mixed"]),
  backend: option.choice("Of generated kernels [default: native where it can run]", BACKEND_NAMES),
  encoding: option.choice("Of the dump's columns [default: f64]", ENCODINGS),
  plugin: option.list("A JavaScript module that extends the model"),
  force: option.boolean("Replace the output file if it exists"),
  resume: option.boolean("Go on with the output file as far as it has come, or start it", { conflicts: ["force"] }),
} as const;

export interface RunArguments extends Companions {
  readonly input: string;
  readonly output?: string;
  readonly set?: readonly string[];
  readonly "allow-idle"?: boolean;
  readonly steps?: number;
  readonly threads?: number;
  readonly precision?: string;
  readonly backend?: string;
  readonly encoding?: string;
  readonly plugin?: readonly string[];
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly minimize?: boolean;
}

/** Undefined for stdout. A dump is kept off a terminal. */
function outputOf({ input, output }: RunArguments): string | undefined {
  if (output !== undefined) return output === "-" ? undefined : output;
  if (!stdoutIsTerminal()) return undefined;
  if (input === "-") throw new UsageError("there is no output", "Give -o a file, or pipe it on.");
  return isDumpHead(headOf(input).bytes) ? input : withExtension(basename(input), ".ndjson");
}

/** With the encoding that was asked for, now or when the dump was started. */
function headerFor({ header }: Run, { start, inPlace }: Job, args: RunArguments, path?: string): Header {
  if (args.encoding !== undefined && args.encoding !== "f64" && formatOf(path) !== "simpipe") {
    throw new UsageError(`--encoding does not apply to ${path}`, "Leave it out, or write an .ndjson dump.");
  }
  const { ending } = start;
  const isSameJob = ending && (inPlace || ending.frame.end !== "finished");
  // The first release did not record it.
  const evident = inPlace && ending?.frame.columns.position instanceof Float32Array ? "f32" : "f64";
  const remembered = ENCODINGS.find((each) => isSameJob && each === ending.header.run?.encoding) ?? evident;
  const encoding = (args.encoding as Encoding | undefined) ?? remembered;
  return { ...header, run: header.run && { ...header.run, encoding: encoding === "f64" ? undefined : encoding } };
}

function logSettings({ header: { model, run }, description, steps }: Run, world: Communicator): void {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const threads = counted(run?.threads ?? 1, "thread");
  const resources = world.size > 1 ? `${world.size} ranks of ${threads}` : threads;
  const backend = run?.backend ? [`${run.backend} back end`] : [];
  const settings = [...description, ...backend, `${run?.precision} precision`, resources];
  log(`Running ${counted(steps, "step")} of ${model}: ${settings.join(", ")}.`);
}

function tellEnd(last: Frame, steps: number, seconds: number, path: string | undefined, signal: AbortSignal): void {
  if (last.end === "interrupted") {
    const command = commandToContinue(path ?? "DUMP");
    tell(`Stopped after step ${last.step}, which is saved.${command ? ` Continue with: ${command}` : ""}`);
    process.exitCode = statusAfter(signal);
    return;
  }
  for (const [name, value] of Object.entries(last.summary ?? {})) {
    tell(`${name}: ${typeof value === "number" ? Number(value.toPrecision(8)) : (value ?? "none")}`);
  }
  if (path !== undefined) tell(`Wrote ${shellWord(path)}: ${steps} steps in ${seconds.toFixed(1)} s.`);
}

/** Returns the last frame. An output that is appended to holds the first already. */
async function writeFrames({ frames }: Run, writer: FrameWriter | undefined, job: Job): Promise<Frame | undefined> {
  const held = job.inPlace ? job.start.ending?.frame : undefined;
  let last: Frame | undefined;
  for await (const frame of frames) {
    // A run that was stopped with no step left to take has yet to say that it has finished.
    const isNew = last !== undefined || !held || (frame.end === "finished" && held.end !== "finished");
    if (isNew) await writer?.write(frame);
    last = frame;
  }
  await writer?.close();
  return last;
}

async function runOnRank(args: RunArguments, world: Communicator): Promise<void> {
  const began = performance.now();
  const path = outputOf(args);
  const writes = world.rank === 0;
  const claim = writes && path !== undefined ? await claimToAppend(path) : undefined;
  // No rank reads the output before it is known that nobody else writes it.
  world.max(new Float64Array(1));
  const destination: Destination = { path, force: args.force, resume: args.resume, claim };
  const overrides = (args.set ?? []).map((text) => ({ ...parseOverride(text), mayBeIdle: args["allow-idle"] }));
  const job = await jobFor({ ...args, output: path, overrides, companions: companionsIn(args) }, world);
  await requireAgreement(world, "inputs or flags", () => String(job === "finished"));
  if (job === "finished") {
    if (writes) tell(`${path} has finished already.`);
    return;
  }
  if (writes && !job.isUnrecorded) await guardDestination(destination, job);
  const stopper = new AbortController();
  let stepsDone = 0;
  const options = {
    overrides: job.overrides,
    companions: job.companions,
    steps: job.steps,
    threads: args.threads,
    precision: args.precision as Precision | undefined,
    backend: args.backend as BackendName | undefined,
    plugins: args.plugin,
    minimize: args.minimize,
    world,
    signal: stopper.signal,
    onRows: async (series: Series) => writer?.writeRows?.(series),
    onProgress(done: number): void {
      stepsDone = done;
      progress?.update(done);
    },
  };
  const run = await startRun(job.start, options, job.inPlace);
  if (job.isUnrecorded && path !== undefined) {
    await requireFinished(path, run);
    if (writes) tell(`${path} has finished already.`);
    return;
  }
  warnIfCrowded(run.header.run?.threads);
  const changed =
    job.overrides.length > 0 ||
    String(run.header.settings.plugins) !== String(job.start.ending?.header.settings.plugins);
  stopOnSignal(stopper);
  const writer = writes ? await openDestination(destination, job, headerFor(run, job, args, path), changed) : undefined;
  if (writes) logSettings(run, world);
  const progress = writes ? await showProgress("steps", run.steps) : undefined;
  const last = await writeFrames(run, writer, job).finally(progress?.stop);
  if (writes && last) tellEnd(last, stepsDone, (performance.now() - began) / 1000, path, stopper.signal);
}

/** Runs a model, writes its dump, and tells the user how it ended. */
export function runAndWrite(args: RunArguments): Promise<void> {
  return withWorld((world) => runOnRank(args, world));
}

export function runCommand(parser: Argv): Argv {
  const kinds = MODELS.map(({ extensions, summary }) => `  ${extensions.join(" ").padEnd(26)}${summary}`);
  return parser.command(
    "run <input>",
    "Run a model, or continue a dump",
    (command) =>
      withFlags(command, runOptions)
        .positional("input", { type: "string", demandOption: true, describe: "An input file, or a dump" })
        .example("$0 run water.omd -o water.ndjson", "Write a dump")
        .example("$0 run water.omd --set targetTemp=350 --steps 1000", "Override keywords")
        .example("$0 run md.mdp --topology topol.top --coordinates npt.gro", "Run GROMACS's files")
        .example("$0 run water.ndjson -o water.ndjson", "Continue a run in its own file")
        .example("$0 run water.omd -o water.ndjson --resume", "Start or continue it, as a batch job would")
        .epilogue(`The input's extension picks the model:\n${kinds.join("\n")}`),
    (args) => runAndWrite(args),
  );
}
