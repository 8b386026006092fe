import { isatty } from "node:tty";
import { type Frame, LIMITS, option, type Trajectory, UsageError } from "@simpipe/core";
import { sweepAfter } from "@simpipe/host";
import {
  type FrameRange,
  noteInput,
  openTrajectory,
  RANGE_OPTIONS,
  READ_OPTIONS,
  type ReadOptions,
  type RowOptions,
  refuseIfInput,
  withinRange,
} from "@simpipe/io";

export const threadsOption = option.number("Threads to use [default: by the cores and the work]", {
  bounds: { whole: true, min: 1, max: LIMITS.threads },
});

/** The flags of every command that reads a trajectory. It also declares the positional `[files..]`. */
export const trajectoryOptions = {
  input: option.text("Read this file and, without -o, name the output after it, as OOPSE does", { aliases: ["i"] }),
  ...RANGE_OPTIONS,
  ...READ_OPTIONS,
  threads: threadsOption,
} as const;

export interface TrajectoryArguments extends FrameRange, ReadOptions {
  readonly files?: unknown;
  readonly input?: string;
  readonly output?: string;
}

/** The files named on the command line, or ["-"] for stdin. From now on no output may replace them. */
export function inputPaths({ files, input, topology }: TrajectoryArguments): string[] {
  const named = [input ?? [], files ?? []].flat().map(String);
  if (named.length === 0 && isatty(0)) {
    throw new UsageError("there is no input", "Name a trajectory file, or pipe one in.");
  }
  const paths = named.length ? named : ["-"];
  for (const path of topology === undefined ? paths : [...paths, topology]) noteInput(path);
  return paths;
}

async function* swept(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  for await (const frame of frames) {
    yield frame;
    sweepAfter(frame);
  }
}

/** For a command that has no use for the rows between frames, which then take no memory. */
export const WITHOUT_ROWS: RowOptions = { onRows: () => {} };

/** Opens what `trajectoryOptions` describe. */
export async function openInput(args: TrajectoryArguments, rows = WITHOUT_ROWS): Promise<Trajectory> {
  const paths = inputPaths(args);
  refuseIfInput(args.output);
  const trajectory = await openTrajectory(paths, { ...args, ...rows });
  return withinRange({ ...trajectory, frames: swept(trajectory.frames) }, args);
}
