import { RunError, type Trajectory } from "@simpipe/core";
import { formatByName } from "./format-choice.ts";
import { SITE_FORMATS } from "./formats/index.ts";
import { writeOutput } from "./outputs/claim.ts";
import type { FrameWriter, TrajectoryFormat, WriteOptions } from "./trajectory-format.ts";
import { TRAJECTORY_FORMATS } from "./trajectory-formats.ts";

export type WritableFormat = TrajectoryFormat & Required<Pick<TrajectoryFormat, "write">>;

export const WRITABLE_FORMATS = TRAJECTORY_FORMATS.filter((format): format is WritableFormat => "write" in format);

export interface SaveOptions extends WriteOptions {
  /** Absent: by the file's name. */
  readonly format?: WritableFormat;
  /** Replace also a run's own trajectory, or an input. */
  readonly force?: boolean;
  /** Mark the file as one that a later conversion may replace. */
  readonly converted?: boolean;
  onProgress?(frames: number): void;
}

/** A later frame of a LAMMPS or XYZ file has brought a type that the header, which is written already, lacks. */
export class LateTypeError extends RunError {}

async function copyFrames(
  { name, header, frames }: Trajectory,
  writer: FrameWriter,
  mostTypes: number,
  onProgress: SaveOptions["onProgress"],
): Promise<void> {
  const { atomTypes } = header.topology;
  let count = 0;
  for await (const frame of frames) {
    if (atomTypes.length > mostTypes) {
      const problem = `${name}: type ${atomTypes[mostTypes].name} first appears at step ${frame.step}`;
      throw new LateTypeError(problem, "Use simpipe convert from a file to a file, which can be read twice.");
    }
    await writer.write(frame);
    count += 1;
    onProgress?.(count);
  }
  if (count === 0)
    throw new RunError(`${name}: there is no frame to write`, "Check --from and --to with simpipe info.");
}

/** Writes all frames to a file, which appears when it is whole, or to stdout for "-". */
export async function saveTrajectory(trajectory: Trajectory, path: string, options: SaveOptions = {}): Promise<void> {
  const { format = formatByName(WRITABLE_FORMATS, path), encoding, force, converted, onProgress } = options;
  const { run } = trajectory.header;
  const stored = encoding === "f64" ? undefined : encoding;
  const header = { ...trajectory.header, run: run && { ...run, encoding: stored, converted } };
  const namesTypesInRows = SITE_FORMATS.some(({ name }) => name === format.name);
  await writeOutput(path, { kind: "export", format: format.name, force }, async (sink) => {
    const writer = await format.write(sink, header, { encoding, converted });
    await copyFrames(trajectory, writer, namesTypesInRows ? Infinity : header.topology.atomTypes.length, onProgress);
    await writer.close();
  });
}
