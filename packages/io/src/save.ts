import { RunError, type Trajectory, warn } from "@simpipe/core";
import { formatByName } from "./format-choice.ts";
import { lostIn } from "./formats/contents.ts";
import type { Format, FrameWriter, WriteOptions } from "./formats/format.ts";
import { type FormatWith, WRITABLE_FORMATS } from "./formats/registry.ts";
import { writeOutput } from "./outputs/claim.ts";

export interface SaveOptions extends WriteOptions {
  /** Absent: by the file's name. */
  readonly format?: FormatWith<"write">;
  /** Replace also a run's own trajectory, or an input. */
  readonly force?: boolean;
  /** Mark the file as one that a later conversion may replace. */
  readonly converted?: boolean;
  /** The header is to list every type, so a frame that brings another is a LateTypeError. */
  readonly listsAllTypes?: boolean;
  onProgress?(frames: number): void;
  /** Is told at the end what the format could not hold. */
  onLoss?(lost: readonly string[]): void;
}

/** A later frame of a LAMMPS or XYZ file has brought a type that the header, which is written already, lacks. */
export class LateTypeError extends RunError {}

async function copyFrames(
  { name, header, frames }: Trajectory,
  writer: FrameWriter,
  format: Format,
  { listsAllTypes, onProgress, onLoss }: SaveOptions,
): Promise<void> {
  // Sites name their types row by row, and one frame alone is described when it is written.
  const hasTypeList = !format.writeSites && format.carries.includes("many frames");
  const refusesLateTypes = hasTypeList && (listsAllTypes || !format.carries.includes("late types"));
  const lost = new Set<string>();
  let count = 0;
  for await (const frame of frames) {
    const late = frame.atomTypes?.[header.topology.atomTypes.length];
    if (late && refusesLateTypes) {
      const problem = `${name}: by step ${frame.step} a new type, ${late.name}, has come, which ${format.summary} cannot hold`;
      throw new LateTypeError(problem, "Write .ndjson, .xyz or .lammpstrj.");
    }
    await writer.write(frame);
    if (count < 2) for (const content of lostIn(format, header, frame, count)) lost.add(content);
    count += 1;
    onProgress?.(count);
  }
  if (lost.size) onLoss?.([...lost]);
  if (count === 0)
    throw new RunError(`${name}: there is no frame to write`, "Check --from and --to with simpipe info.");
}

/** Writes all frames to a file, which appears when it is whole, or to stdout for "-". */
export async function saveTrajectory(trajectory: Trajectory, path: string, options: SaveOptions = {}): Promise<void> {
  const { format = formatByName(WRITABLE_FORMATS, path), encoding, force, converted } = options;
  const { run } = trajectory.header;
  if (format.needsUnwrapped && trajectory.header.wrapped) {
    warn(`${trajectory.name}: positions are wrapped, which ${format.summary} cannot say. Displacements will be wrong.`);
  }
  const stored = encoding === "f64" ? undefined : encoding;
  const typesMayGrow = options.listsAllTypes ? undefined : trajectory.header.typesMayGrow;
  const header = { ...trajectory.header, typesMayGrow, run: run && { ...run, encoding: stored, converted } };
  await writeOutput(path, { kind: "export", format: format.name, force }, async (sink) => {
    const writer = await format.write(sink, header, { encoding, converted });
    await copyFrames(trajectory, writer, format, options);
    await writer.close();
  });
}
