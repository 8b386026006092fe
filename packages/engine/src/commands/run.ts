import { constants } from "node:os";
import { basename } from "node:path";
import { numberOption, shellWord, showProgress, stopOnSignal, tell, textOption, threadsOption } from "@simpipe/cli";
import { type World, withWorld } from "@simpipe/compute";
import type { Frame } from "@simpipe/core";
import { ENCODINGS, type Encoding, withExtension } from "@simpipe/io";
import type { Argv } from "yargs";
import { isDump } from "../continuation.ts";
import { checkDestination, type Destination, openDestination } from "../destination.ts";
import type { Precision } from "../model.ts";
import { MODELS } from "../models/index.ts";
import { type Run, type RunOptions, startRun } from "../run.ts";
import { parseOverride } from "../settings.ts";

/** The flags of every subcommand that runs a model and writes its dump. */
export const runOptions = {
  output: { ...textOption("Write the dump here (.gz compresses; .dump gives OpenMD's files)"), alias: "o" },
  set: { type: "string", array: true, requiresArg: true, describe: "Override a keyword of the input: key=value" },
  steps: numberOption("steps", "Take this many steps", { whole: true, min: 0 }),
  threads: threadsOption,
  precision: { ...textOption("Of pair arithmetic [default: mixed]"), choices: ["double", "mixed"] },
  encoding: { ...textOption("Of the dump's columns [default: f64]"), choices: ENCODINGS },
  plugin: { type: "string", array: true, requiresArg: true, describe: "A JavaScript module that extends the model" },
  force: { type: "boolean", describe: "Replace the output file if it exists" },
} as const;

export interface RunArguments {
  readonly input: string;
  readonly output?: string;
  readonly set?: readonly string[];
  readonly steps?: number;
  readonly threads?: number;
  readonly precision?: string;
  readonly encoding?: string;
  readonly plugin?: readonly string[];
  readonly force?: boolean;
}

async function destinationOf({ input, output, force = false }: RunArguments): Promise<Destination> {
  const continues = await isDump(input);
  const fallback = continues && input !== "-" ? input : withExtension(basename(input), ".ndjson");
  return checkDestination(output ?? (process.stdout.isTTY ? fallback : undefined), input, continues, force);
}

function tellEnd(last: Frame, steps: number, seconds: number, { path }: Destination, signal: AbortSignal): void {
  const dump = path === undefined ? "DUMP" : shellWord(path);
  if (last.end === "interrupted") {
    const command = dump.endsWith(".dump") ? `${withExtension(dump, ".eor")} -o NEXT.dump` : `${dump} -o ${dump}`;
    tell(`Stopped after step ${last.step}, which is saved. Continue with: simpipe run ${command}`);
    process.exitCode = 128 + (constants.signals[signal.reason as NodeJS.Signals] ?? constants.signals.SIGTERM);
    return;
  }
  for (const [name, value] of Object.entries(last.summary ?? {})) {
    tell(`${name}: ${typeof value === "number" ? Number(value.toPrecision(8)) : (value ?? "none")}`);
  }
  if (path !== undefined) tell(`Wrote ${dump}: ${steps} steps in ${seconds.toFixed(1)} s.`);
}

type Starter = (input: string, options: RunOptions) => Promise<Run>;

async function runOnRank(args: RunArguments, start: Starter, world: World): Promise<void> {
  const began = performance.now();
  const destination = world.rank === 0 ? await destinationOf(args) : undefined;
  const signal = stopOnSignal();
  const overrides = (args.set ?? []).map(parseOverride);
  const { steps, threads, plugin: plugins } = args;
  const precision = args.precision as Precision | undefined;
  let stepsDone = 0;
  const onProgress = (done: number): void => {
    stepsDone = done;
    progress?.update(done);
  };
  const run = await start(args.input, { overrides, steps, threads, precision, plugins, world, signal, onProgress });
  const progress = destination && (await showProgress("steps", run.steps));
  try {
    const changed = overrides.length > 0 || [threads, precision, plugins].some((given) => given !== undefined);
    const encoding = (args.encoding ?? "f64") as Encoding;
    const writer = destination && (await openDestination(destination, run.header, encoding, changed));
    let last: Frame | undefined;
    for await (const frame of run.frames) {
      // The dump that is appended to ends with the first frame already.
      if (last || !destination?.append) await writer?.write(frame);
      last = frame;
    }
    await writer?.close();
    progress?.stop();
    if (destination && last) tellEnd(last, stepsDone, (performance.now() - began) / 1000, destination, signal);
  } finally {
    progress?.stop();
  }
}

/** Runs what `start` sets up, writes its dump, and tells the user how it ended. */
export function runAndWrite(args: RunArguments, start: Starter = startRun): Promise<void> {
  return withWorld((world) => runOnRank(args, start, world));
}

export function runCommand(parser: Argv): Argv {
  const kinds = MODELS.map(({ extensions, summary }) => `  ${extensions.join(" ").padEnd(26)}${summary}`);
  return parser.command(
    "run <input>",
    "Run a model, or continue a dump",
    (command) =>
      command
        .positional("input", { type: "string", demandOption: true, describe: "An input file, or a dump" })
        // Or yargs would read a lone "-" as no value.
        .nargs("input", 1)
        .options(runOptions)
        .example("$0 run water.omd -o water.ndjson", "Write a dump")
        .example("$0 run water.omd --set targetTemp=350 --steps 1000", "Override keywords")
        .example("$0 run water.ndjson -o water.ndjson", "Continue a run in its own file")
        .epilogue(`The input's extension picks the model:\n${kinds.join("\n")}`),
    (args) => runAndWrite(args),
  );
}
