import { resolve } from "node:path";
import { type AtomType, type Frame, InputError, type Trajectory, UsageError, warn } from "@simpipe/core";
import { type ByteSource, openSource } from "./bytes/source.ts";
import type { ReadOptions, RowOptions } from "./trajectory-format.ts";
import { TRAJECTORY_FORMATS } from "./trajectory-formats.ts";

export async function readTrajectory(source: ByteSource, options: ReadOptions & RowOptions = {}): Promise<Trajectory> {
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
  options: ReadOptions & RowOptions = {},
): Promise<Trajectory> {
  const [firstPath = "-", ...later] = typeof paths === "string" ? [paths] : paths;
  const all = [firstPath, ...later];
  if (all.indexOf("-") !== all.lastIndexOf("-")) throw new UsageError("stdin is named twice", "It can be read once.");
  const absolute = all.map((path) => resolve(path));
  const twice = all.find((_, k) => absolute.indexOf(absolute[k]) < k);
  if (twice) warn(`${twice} is named twice, so its frames count twice.`);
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
