import {
  inputPaths,
  openInput,
  showProgress,
  type TrajectoryArguments,
  textOption,
  trajectoryOptions,
} from "@simpipe/cli";
import { compileSelection, type Trajectory, UsageError } from "@simpipe/core";
import {
  ENCODINGS,
  type Encoding,
  formatByName,
  LateTypeError,
  saveTrajectory,
  subsetOf,
  WRITABLE_FORMATS,
} from "@simpipe/io";
import type { Argv } from "yargs";

interface ConvertArguments extends TrajectoryArguments {
  readonly format?: string;
  readonly selection?: string;
  readonly encoding?: string;
}

async function openCut(args: ConvertArguments): Promise<Trajectory> {
  const { selection, step, from, to } = args;
  const opened = await openInput(args);
  // `run` promises a last frame that marks the end, and a cut may leave that frame out.
  const isCut = [step, from, to].some((bound) => bound !== undefined);
  const whole = isCut ? { ...opened, header: { ...opened.header, run: undefined } } : opened;
  if (selection === undefined) return whole;
  return subsetOf(whole, compileSelection(selection, whole.header, { file: "--selection" }));
}

async function convert(args: ConvertArguments): Promise<void> {
  const { output = "-" } = args;
  if (output === "-" && process.stdout.isTTY) {
    throw new UsageError("there is no output", "Give -o a file, or pipe it on.");
  }
  const format = WRITABLE_FORMATS.find(({ name }) => name === args.format) ?? formatByName(WRITABLE_FORMATS, output);
  async function write(trajectory: Trajectory): Promise<void> {
    const progress = await showProgress("frames");
    const options = { format, encoding: args.encoding as Encoding | undefined, onProgress: progress.update };
    await saveTrajectory(trajectory, output, options).finally(progress.stop);
  }
  try {
    await write(await openCut(args));
  } catch (error) {
    if (!(error instanceof LateTypeError) || [...inputPaths(args), output].includes("-")) throw error;
    // A header gains its late types as the frames are read.
    const scouted = await openCut(args);
    for await (const _ of scouted.frames);
    await write({ ...(await openCut(args)), header: scouted.header });
  }
}

export function convertCommand(parser: Argv): Argv {
  const { step, from, to, timestep, topology } = trajectoryOptions;
  const formats = WRITABLE_FORMATS.map(
    ({ name, extensions, summary }) => `  ${name.padEnd(9)}${extensions.join(" ").padEnd(25)}${summary}`,
  );
  return parser.command(
    "convert [files..]",
    "Write a trajectory in another format, whole or cut",
    (command) =>
      command
        .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
        .options({
          output: { ...textOption("Write here (.gz compresses) [default: a dump on stdout]"), alias: "o" },
          format: {
            ...textOption("Of the output [default: by its extension]"),
            choices: WRITABLE_FORMATS.map(({ name }) => name),
          },
          selection: { ...textOption("Keep only these objects"), alias: ["s", "sele1"] },
          encoding: { ...textOption("Of a dump's columns [default: f64]"), choices: ENCODINGS },
          step,
          from,
          to,
          timestep,
          topology,
        })
        .example("$0 convert melt.lammpstrj --timestep 2 -o melt.ndjson", "A LAMMPS dump as simpipe's")
        .example("$0 convert run.ndjson --from 5000 -s 'O*' -o o.dcd", "Cut by time and selection")
        .example("$0 convert run.ndjson --encoding text | jq .stats", "A dump that jq can read")
        .epilogue(`The formats that can be written:\n${formats.join("\n")}`),
    (args) => convert(args),
  );
}
