import { type Frame, LIMITS, quote, sweepAfter, type Trajectory, tryNumber, UsageError } from "@simpipe/core";
import { type FrameRange, isSameFile, openTrajectory, type ReadOptions, withinRange } from "@simpipe/io";

export interface Bounds {
  readonly whole?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Zero and below are refused. */
  readonly positive?: boolean;
}

export interface ValueOption<T> {
  readonly type: "string";
  readonly describe: string;
  readonly requiresArg: true;
  readonly coerce: (given: string | string[]) => T;
}

/** A flag whose value `parse` makes of its text, or refuses with an Error. Given twice, the last counts. */
export function parsedOption<T>(describe: string, parse: (text: string) => T): ValueOption<T> {
  return { type: "string", describe, requiresArg: true, coerce: (given) => parse(String([given].flat().at(-1))) };
}

export function textOption(describe: string): ValueOption<string> {
  return parsedOption(describe, (text) => text);
}

/** A flag with a number for a value. yargs's own number type would turn bad text into NaN. */
export function numberOption(flag: string, describe: string, bounds: Bounds = {}): ValueOption<number> {
  const { whole, positive, min = -Infinity, max = Infinity } = bounds;
  const range = [positive && "above 0", min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`];
  const wanted = `${whole ? "a whole number" : "a number"} ${range.filter(Boolean).join(" and ")}`.trim();
  return parsedOption(describe, (text) => {
    const value = tryNumber(text) ?? Number.NaN;
    if (value >= min && value <= max && (!positive || value > 0) && (!whole || Number.isInteger(value))) return value;
    throw new Error(`--${flag} must be ${wanted}, not ${quote(text)}`);
  });
}

export const threadsOption = numberOption("threads", "Threads to use [default: by the cores and the work]", {
  whole: true,
  min: 1,
  max: LIMITS.threads,
});

/** The flags of every command that reads a trajectory. It also declares the positional `[files..]`. */
export const trajectoryOptions = {
  input: { ...textOption("Read this file and, without -o, name the output after it, as OOPSE does"), alias: "i" },
  step: { ...numberOption("step", "Use every n-th frame", { whole: true, min: 1 }), alias: "n" },
  from: numberOption("from", "Skip frames before this time"),
  to: numberOption("to", "Skip frames after this time"),
  timestep: numberOption("timestep", "Time per step (fs), for formats that store only steps", { positive: true }),
  topology: textOption("File that names the atoms of a DCD trajectory"),
  threads: threadsOption,
} as const;

export interface TrajectoryArguments extends FrameRange, ReadOptions {
  readonly files?: unknown;
  readonly input?: string;
  readonly output?: string;
}

/** The files named on the command line, or ["-"] for stdin. */
export function inputPaths({ files, input }: TrajectoryArguments): string[] {
  const paths = [input ?? [], files ?? []].flat().map(String);
  if (paths.length) return paths;
  if (process.stdin.isTTY) throw new UsageError("there is no input", "Name a trajectory file, or pipe one in.");
  return ["-"];
}

export function refuseOverwritingInput(output: string | undefined, inputs: readonly string[]): void {
  if (output !== undefined && inputs.some((input) => isSameFile(input, output))) {
    throw new UsageError(`${output} is both the input and the output`, "Give -o another name.");
  }
}

async function* swept(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  for await (const frame of frames) {
    yield frame;
    sweepAfter(frame);
  }
}

/** Opens what `trajectoryOptions` describe. */
export async function openInput(args: TrajectoryArguments): Promise<Trajectory> {
  const paths = inputPaths(args);
  refuseOverwritingInput(args.output, paths);
  const trajectory = await openTrajectory(paths, args);
  return withinRange({ ...trajectory, frames: swept(trajectory.frames) }, args);
}
