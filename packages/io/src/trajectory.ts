import { resolve } from "node:path";
import {
  checkPostponedSelections,
  type Frame,
  InputError,
  NO_OBJECTS,
  type Trajectory,
  topologyAt,
  UsageError,
  warn,
} from "@simpipe/core";
import { amended } from "./amend/index.ts";
import { type ByteSource, openSource } from "./bytes/source.ts";
import type { ReadOptions, RowOptions } from "./formats/format.ts";
import { FORMATS } from "./formats/registry.ts";
import { refuseKnownFormat } from "./formats/unread.ts";
import { inOrderOfTime, isRegularFile, joinedFrames, type Part, startOf } from "./join.ts";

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
  const context = { ...options, readOther: readTrajectory };
  if (format?.read) return amended(await format.read(source, context), format, context);
  refuseKnownFormat(source);
  const readable = FORMATS.filter((each) => each.read).map((each) => each.summary);
  throw new InputError(
    place,
    "this is not a trajectory in a known format",
    `These can be read: ${readable.join("; ")}.`,
  );
}

async function openPart(path: string, options: ReadOptions & RowOptions): Promise<Part> {
  const source = await openSource(path);
  const format = FORMATS.find((each) => each.recognises?.(source.head));
  async function clockMayRestart(): Promise<boolean> {
    if (format?.clockMayRestart) return true;
    if (options.timestep === undefined || !isRegularFile(path)) return false;
    // --timestep hides that a file only counts its frames.
    const asStored = { ...options, timestep: undefined, onRows: () => {} };
    return (await startOf(path, (again) => openPart(again, asStored))).unit === "frame";
  }
  return { ...(await readTrajectory(source, options)), clockMayRestart };
}

/** Opens files ("-" is stdin) as one trajectory, in order of time. Their formats are recognised by content. */
export async function openTrajectory(
  paths: string | readonly string[],
  options: ReadOptions & RowOptions = {},
): Promise<Trajectory> {
  const all = paths.length ? [paths].flat() : ["-"];
  if (all.indexOf("-") !== all.lastIndexOf("-")) throw new UsageError("stdin is named twice", "It can be read once.");
  const absolute = all.map((path) => resolve(path));
  const twice = all.find((_, k) => absolute.indexOf(absolute[k]) < k);
  if (twice) warn(`${twice} is named twice, so its frames count twice.`);
  if (all.length === 1) return checkedAtEnd(await readTrajectory(await openSource(all[0]), options));
  const [firstPath, ...later] = await inOrderOfTime(all, (path) => openPart(path, { ...options, onRows: () => {} }));
  const first = await openPart(firstPath, options);
  const frames = joinedFrames(first, later, (path) => openPart(path, options));
  return checkedAtEnd({ name: first.name, header: first.header, frames });
}
