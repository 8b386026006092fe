import {
  inputPaths,
  openInput,
  showProgress,
  type TrajectoryArguments,
  trajectoryOptions,
  withFlags,
} from "@simpipe/cli";
import { compileSelection, option, type Trajectory, UsageError, warn } from "@simpipe/core";
import {
  claimOutput,
  ENCODINGS,
  type Encoding,
  formatByName,
  LateTypeError,
  saveTrajectory,
  stdoutIsTerminal,
  subsetOf,
  WRITABLE_FORMATS,
} from "@simpipe/io";
import type { Argv } from "yargs";

interface ConvertArguments extends TrajectoryArguments {
  readonly format?: string;
  readonly selection?: string;
  readonly encoding?: string;
  readonly force?: boolean;
}

async function openCut(args: ConvertArguments, keepsRows: boolean): Promise<Trajectory> {
  const { selection, step, from, to } = args;
  const opened = await openInput(args, keepsRows ? {} : undefined);
  // `run` promises a last frame that marks the end, and a cut may leave that frame out.
  const isCut = [step, from, to].some((bound) => bound !== undefined);
  const whole = isCut ? { ...opened, header: { ...opened.header, run: undefined } } : opened;
  if (selection === undefined) return whole;
  return subsetOf(whole, compileSelection(selection, whole.header, { file: "--selection" }));
}

async function convert(args: ConvertArguments): Promise<void> {
  const { output = "-" } = args;
  if (output === "-" && stdoutIsTerminal()) {
    throw new UsageError("there is no output", "Give -o a file, or pipe it on.");
  }
  const format = WRITABLE_FORMATS.find(({ name }) => name === args.format) ?? formatByName(WRITABLE_FORMATS, output);
  const { force } = args;
  const isDump = format.name === "simpipe";
  if (args.encoding !== undefined && !isDump) warn(`--encoding has no effect on ${format.summary}.`);
  inputPaths(args);
  await claimOutput(output, { kind: "export", format: format.name, force });
  async function write(trajectory: Trajectory): Promise<void> {
    const progress = await showProgress("frames");
    const options = {
      format,
      encoding: args.encoding as Encoding | undefined,
      force,
      converted: output !== "-" || undefined,
      onProgress: progress.update,
    };
    await saveTrajectory(trajectory, output, options).finally(progress.stop);
  }
  try {
    await write(await openCut(args, isDump));
  } catch (error) {
    if (!(error instanceof LateTypeError) || [...inputPaths(args), output].includes("-")) throw error;
    // A header gains its late types as the frames are read.
    const scouted = await openCut(args, isDump);
    for await (const _ of scouted.frames);
    await write({ ...(await openCut(args, isDump)), header: scouted.header });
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
      withFlags(command, {
        output: option.text("Write here (.gz compresses) [default: a dump on stdout]", { aliases: ["o"] }),
        format: option.choice(
          "Of the output [default: by its extension]",
          WRITABLE_FORMATS.map(({ name }) => name),
        ),
        selection: option.text("Keep only these objects", { aliases: ["s", "sele1"] }),
        encoding: option.choice("Of a dump's columns [default: f64]", ENCODINGS),
        force: option.boolean("Replace even a run's own trajectory, or an input"),
        step,
        from,
        to,
        timestep,
        topology,
      })
        .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
        .example("$0 convert melt.lammpstrj --timestep 2 -o melt.ndjson", "A LAMMPS dump as simpipe's")
        .example("$0 convert run.ndjson --from 5000 -s 'O*' -o o.dcd", "Cut by time and selection")
        .example("$0 convert run.ndjson --encoding text | jq .stats", "A dump that jq can read")
        .epilogue(`The formats that can be written:\n${formats.join("\n")}`),
    (args) => convert(args),
  );
}
