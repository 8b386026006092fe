import { resolve } from "node:path";
import {
  checkPostponedSelections,
  type Frame,
  InputError,
  NO_OBJECTS,
  systemKey,
  type Trajectory,
  topologyAt,
  UsageError,
  warn,
} from "@simpipe/core";
import { type ByteSource, openSource } from "./bytes/source.ts";
import type { ReadOptions, RowOptions } from "./formats/format.ts";
import { FORMATS } from "./formats/registry.ts";

/** A selection that waited for a late type is refused here, if that never came. */
function checkedAtEnd(trajectory: Trajectory): Trajectory {
  const { topology, typesMayGrow } = trajectory.header;
  async function* frames(): AsyncGenerator<Frame> {
    let last = NO_OBJECTS;
    for await (last of trajectory.frames) yield last;
    checkPostponedSelections(topology, topologyAt(topology, last));
  }
  return typesMayGrow ? { ...trajectory, frames: frames() } : trajectory;
}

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
  const format = FORMATS.find((each) => each.recognises?.(source.head));
  if (format?.read) return format.read(source, { ...options, readOther: readTrajectory });
  const readable = FORMATS.filter((each) => each.read).map((each) => each.summary);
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
    let latest = NO_OBJECTS;
    for await (latest of first.frames) yield latest;
    for (const path of later) {
      const next = await readTrajectory(await openSource(path), options);
      if (systemKey(next.header.topology) !== systemKey(topologyAt(first.header.topology, latest))) {
        const problem = `it holds a different system than ${first.name}`;
        throw new InputError({ file: next.name }, problem, "Analyse the two files separately.");
      }
      const { atomTypes } = latest;
      for await (const frame of next.frames) {
        latest = atomTypes ? { atomTypes, ...frame } : frame;
        yield latest;
      }
    }
  }
  return checkedAtEnd(later.length ? { ...first, frames: frames() } : first);
}
