import { keeping, transformed, unwrapping } from "@simpipe/analysis";
import {
  inputPaths,
  log,
  openInput,
  showProgress,
  type TrajectoryArguments,
  threadsOption,
  trajectoryOptions,
  withFlags,
} from "@simpipe/cli";
import { type Frame, NO_OBJECTS, option, type Trajectory, topologyAt, UsageError, warn } from "@simpipe/core";
import {
  claimOutput,
  ENCODINGS,
  type Encoding,
  type FormatWith,
  formatByName,
  isRegularFile,
  LateTypeError,
  READ_OPTIONS,
  saveTrajectory,
  stdoutIsTerminal,
  WRITABLE_FORMATS,
  withFirstFrame,
} from "@simpipe/io";
import type { Argv } from "yargs";

export interface ConvertArguments extends TrajectoryArguments {
  readonly format?: string;
  readonly selection?: string;
  readonly encoding?: string;
  readonly force?: boolean;
}

function formatOf({ format, output }: ConvertArguments): FormatWith<"write"> {
  return WRITABLE_FORMATS.find(({ name }) => name === format) ?? formatByName(WRITABLE_FORMATS, output);
}

async function openCut(args: ConvertArguments, keepsRows: boolean): Promise<Trajectory> {
  const { selection, step, from, to } = args;
  const opened = await openInput(args, keepsRows ? {} : undefined);
  // `run` promises a last frame that marks the end, and a cut may leave that frame out.
  const isCut = [step, from, to].some((bound) => bound !== undefined);
  const cut = isCut ? { ...opened, header: { ...opened.header, run: undefined } } : opened;
  const whole = formatOf(args).needsUnwrapped && cut.header.wrapped ? transformed(cut, unwrapping) : cut;
  if (selection === undefined) return whole;
  const { first, trajectory } = await withFirstFrame(whole);
  return first ? transformed(trajectory, keeping(selection, { file: "--selection" }, first)) : trajectory;
}

/** For a header that lists every type. */
async function* withoutTypeLists(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  for await (const { atomTypes: _listed, ...frame } of frames) yield frame;
}

/** Writes what `open` gives, which it may call again. `keepsRows`: the output has a place for the rows between frames. */
export async function convert(
  args: ConvertArguments,
  open: (keepsRows: boolean) => Promise<Trajectory>,
): Promise<void> {
  const { output = "-" } = args;
  if (output === "-" && stdoutIsTerminal()) {
    throw new UsageError("there is no output", "Give -o a file, or pipe it on.");
  }
  const format = formatOf(args);
  const { force } = args;
  const isDump = format.name === "simpipe";
  if (args.encoding !== undefined && !isDump) warn(`--encoding has no effect on ${format.summary}.`);
  inputPaths(args);
  await claimOutput(output, { kind: "export", format: format.name, force });
  const canReadTwice = isDump && output !== "-" && inputPaths(args).every(isRegularFile);
  async function write(trajectory: Trajectory): Promise<void> {
    const progress = await showProgress("frames");
    const lost: string[] = [];
    const options = {
      format,
      encoding: args.encoding as Encoding | undefined,
      force,
      converted: output !== "-" || undefined,
      listsAllTypes: canReadTwice,
      onProgress: progress.update,
      onLoss: (contents: readonly string[]) => lost.push(...contents),
    };
    await saveTrajectory(trajectory, output, options).finally(progress.stop);
    if (lost.length) log(`Left out, as the format (${format.summary}) has no place for them: ${lost.join(", ")}.`);
  }
  try {
    await write(await open(isDump));
  } catch (error) {
    if (!(error instanceof LateTypeError && canReadTwice)) throw error;
    const scouted = await open(isDump);
    let last = NO_OBJECTS;
    for await (last of scouted.frames);
    const header = { ...scouted.header, topology: topologyAt(scouted.header.topology, last) };
    await write({ name: scouted.name, header, frames: withoutTypeLists((await open(isDump)).frames) });
  }
}

export const OUTPUT_OPTIONS = {
  output: option.text("Write here (.gz compresses) [default: a dump on stdout]", { aliases: ["o"] }),
  format: option.choice(
    "Of the output [default: by its extension]",
    WRITABLE_FORMATS.map(({ name }) => name),
  ),
  encoding: option.choice("Of a dump's columns [default: f64]", ENCODINGS),
  force: option.boolean("Replace even a run's own trajectory, or an input"),
  threads: { ...threadsOption, describe: "Use at most this many threads. Frames are written in order, by one" },
};

export function convertCommand(parser: Argv): Argv {
  const { step, from, to } = trajectoryOptions;
  const formats = WRITABLE_FORMATS.map(
    ({ name, extensions, summary }) => `  ${name.padEnd(9)}${extensions.join(" ").padEnd(25)}${summary}`,
  );
  return parser.command(
    "convert [files..]",
    "Write a trajectory in another format, whole or cut",
    (command) =>
      withFlags(command, {
        ...OUTPUT_OPTIONS,
        selection: option.text("Keep only these objects", { aliases: ["s", "sele1"] }),
        step,
        from,
        to,
        ...READ_OPTIONS,
      })
        .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
        .example("$0 convert melt.lammpstrj --timestep 2 -o melt.ndjson", "A LAMMPS dump as simpipe's")
        .example("$0 convert run.ndjson --from 5000 -s 'O*' -o o.dcd", "Cut by time and selection")
        .example("$0 convert run.ndjson --encoding text | jq .stats", "A dump that jq can read")
        .epilogue(`The formats that can be written:\n${formats.join("\n")}`),
    (args) => convert(args, (keepsRows) => openCut(args, keepsRows)),
  );
}
