import { type AtomType, type Frame, InputError, listNames, type Trajectory, UsageError } from "@simpipe/core";
import { extensionOf } from "./bytes/paths.ts";
import { withResultSink } from "./bytes/sink.ts";
import { type ByteSource, openSource } from "./bytes/source.ts";
import type { ReadOptions, TrajectoryFormat, WriteOptions } from "./trajectory-format.ts";
import { TRAJECTORY_FORMATS } from "./trajectory-formats.ts";

export async function readTrajectory(source: ByteSource, options: ReadOptions = {}): Promise<Trajectory> {
  const place = { file: source.name };
  if (source.head.length === 0 && !source.path) {
    throw new InputError(
      place,
      "the input ended early: it is empty",
      "See whether the command before this one failed.",
    );
  }
  if (source.head.length === 0) throw new InputError(place, "the file is empty", "Check that it is the right file.");
  const format = TRAJECTORY_FORMATS.find((each) => each.recognises?.(source.head));
  if (format?.read) return format.read(source, options);
  const readable = TRAJECTORY_FORMATS.filter((each) => each.read).map((each) => each.summary);
  throw new InputError(
    place,
    "this is not a trajectory in a known format",
    `These can be read: ${readable.join("; ")}.`,
  );
}

/** Opens files ("-" is stdin) as one trajectory. Their formats are recognised by content. */
export async function openTrajectory(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Promise<Trajectory> {
  const [firstPath = "-", ...later] = typeof paths === "string" ? [paths] : paths;
  const first = await readTrajectory(await openSource(firstPath), options);
  async function* frames(): AsyncGenerator<Frame> {
    yield* first.frames;
    for (const path of later) {
      const next = await readTrajectory(await openSource(path), options);
      if (JSON.stringify(next.header.topology) !== JSON.stringify(first.header.topology)) {
        const problem = `it holds a different system than ${first.name}`;
        throw new InputError({ file: next.name }, problem, "Analyse the two files separately.");
      }
      // In a LAMMPS or XYZ file a later frame may bring a new type.
      const types = first.header.topology.atomTypes as AtomType[];
      for await (const frame of next.frames) {
        types.push(...next.header.topology.atomTypes.slice(types.length));
        yield frame;
      }
    }
  }
  return later.length ? { ...first, frames: frames() } : first;
}

/** The format that a file of this name is written in. */
export function formatForOutput(path: string): TrajectoryFormat & Required<Pick<TrajectoryFormat, "write">> {
  const writable = TRAJECTORY_FORMATS.filter((each) => each.write);
  const format = writable.find((each) => each.extensions.includes(extensionOf(path)));
  if (format?.write) return { ...format, write: format.write };
  const extensions = listNames(writable.flatMap((each) => each.extensions));
  throw new UsageError(`the name ${path} does not say which format to write`, `End it with one of ${extensions}.`);
}

/** Writes all frames in the format that the name's extension picks. The file appears when it is whole. */
export async function writeTrajectory(
  { header, frames }: Trajectory,
  path: string,
  options: WriteOptions = {},
): Promise<void> {
  const format = formatForOutput(path);
  await withResultSink(path, async (sink) => {
    const writer = await format.write({ ...sink, close: async () => {} }, header, options);
    for await (const frame of frames) await writer.write(frame);
    await writer.close();
  });
}
