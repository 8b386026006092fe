import {
  inputPaths,
  openInput,
  showProgress,
  type TrajectoryArguments,
  textOption,
  trajectoryOptions,
} from "@simpipe/cli";
import { compileSelection, RunError, type Trajectory, UsageError } from "@simpipe/core";
import {
  type ByteSink,
  ENCODINGS,
  type Encoding,
  formatForOutput,
  resultFileSink,
  SITE_FORMATS,
  stdoutSink,
  subsetOf,
  TRAJECTORY_FORMATS,
} from "@simpipe/io";
import type { Argv } from "yargs";

const WRITABLE = TRAJECTORY_FORMATS.filter(({ write }) => write);

interface ConvertArguments extends TrajectoryArguments {
  readonly format?: string;
  readonly selection?: string;
  readonly encoding?: string;
}

type Format = ReturnType<typeof formatForOutput>;

/** A later frame of a LAMMPS or XYZ file has brought a type that the header, which is written already, lacks. */
class LateTypeError extends RunError {}

function chosenFormat({ format, output = "-" }: ConvertArguments): Format {
  if (output === "-" && process.stdout.isTTY)
    throw new UsageError("there is no output", "Give -o a file, or pipe it on.");
  if (format === undefined && output !== "-") return formatForOutput(output);
  return (WRITABLE.find(({ name }) => name === format) ?? WRITABLE[0]) as Format;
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

async function copyFrames(
  { name, header, frames }: Trajectory,
  format: Format,
  sink: ByteSink,
  encoding?: string,
): Promise<void> {
  const { atomTypes } = header.topology;
  const typesInHeader = SITE_FORMATS.some((each) => each.name === format.name) ? Infinity : atomTypes.length;
  // With a path, OpenMD's writer would also replace the .eor and .stat of the run that has this name.
  const writer = await format.write(format.name === "openmd" ? { ...sink, path: undefined } : sink, header, {
    encoding: encoding as Encoding | undefined,
  });
  const progress = await showProgress("frames");
  let count = 0;
  try {
    for await (const frame of frames) {
      if (atomTypes.length > typesInHeader) {
        const problem = `${name}: type ${atomTypes[typesInHeader].name} first appears at step ${frame.step}`;
        throw new LateTypeError(problem, "Convert from a file to a file, which can be read twice.");
      }
      await writer.write(frame);
      progress.update(++count);
    }
  } finally {
    progress.stop();
  }
  if (count === 0)
    throw new RunError(`${name}: there is no frame to convert`, "Check --from and --to with simpipe info.");
  await writer.close();
}

async function convert(args: ConvertArguments): Promise<void> {
  const format = chosenFormat(args);
  const { output = "-" } = args;
  async function write(trajectory: Trajectory): Promise<void> {
    const sink = output === "-" ? stdoutSink() : resultFileSink(output);
    try {
      await copyFrames(trajectory, format, sink, args.encoding);
    } catch (error) {
      sink.abort();
      throw error;
    }
  }
  try {
    await write(await openCut(args));
  } catch (error) {
    if (!(error instanceof LateTypeError) || [...inputPaths(args), output].includes("-")) throw error;
    const scouted = await openCut(args);
    for await (const _ of scouted.frames);
    await write({ ...(await openCut(args)), header: scouted.header });
  }
}

export function convertCommand(parser: Argv): Argv {
  const { step, from, to, timestep, topology } = trajectoryOptions;
  const formats = WRITABLE.map(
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
            choices: WRITABLE.map(({ name }) => name),
          },
          selection: { ...textOption("Keep only these objects"), alias: ["s", "sele1"] },
          encoding: { ...textOption("Of a dump's columns [default: f64]"), choices: ENCODINGS },
          ...{ step, from, to, timestep, topology },
        })
        .example("$0 convert melt.lammpstrj --timestep 2 -o melt.ndjson", "A LAMMPS dump as simpipe's")
        .example("$0 convert run.ndjson --from 5000 -s 'O*' -o o.dcd", "Cut by time and selection")
        .example("$0 convert run.ndjson --encoding text | jq .stats", "A dump that jq can read")
        .epilogue(`The formats that can be written:\n${formats.join("\n")}`),
    (args) => convert(args),
  );
}
