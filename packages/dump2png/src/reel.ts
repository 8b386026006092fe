import { deserialize, serialize } from "node:v8";
import { type Frame, InputError, type Trajectory } from "@simpipe/core";
import { openSpool, type Spool } from "./spool.ts";
import type { Reel } from "./view.ts";

/** Counted from 0, or the last, or all of them. */
export type FrameChoice = number | "last" | "all";

export interface ReelOptions {
  readonly choice: FrameChoice;
  readonly needsHistory?: boolean;
  /** Reads the same trajectory again. Without it, frames that are needed twice wait in a temporary file. */
  readonly reopen?: () => Promise<Trajectory>;
}

type Pass = () => AsyncIterable<Frame>;

function noFrames(name: string): InputError {
  return new InputError({ file: name }, "there is no frame to draw", "Check the file, and --from and --to.");
}

/** A file may grow while it is drawn, so later passes stop where the first whole one did. */
function rereading(first: Trajectory, reopen: () => Promise<Trajectory>): Pass {
  let unread: Trajectory | undefined = first;
  let length = Infinity;
  return async function* () {
    const { frames } = unread ?? (await reopen());
    unread = undefined;
    let count = 0;
    for await (const frame of frames) {
      yield frame;
      if (++count === length) return;
    }
    if (count === 0) throw noFrames(first.name);
    length = count;
  };
}

async function spooling({ name, frames }: Trajectory, spool: Spool): Promise<Pass> {
  let count = 0;
  for await (const frame of frames) {
    spool.append(serialize({ ...frame, series: undefined }));
    count++;
  }
  if (count === 0) throw noFrames(name);
  return async function* () {
    for (const record of spool.records()) yield deserialize(record);
  };
}

async function pickFrame(frames: AsyncIterable<Frame>, choice: number | "last", name: string): Promise<Frame> {
  let last: Frame | undefined;
  let count = 0;
  for await (last of frames) if (count++ === choice) return last;
  if (!last) throw noFrames(name);
  if (choice === "last") return last;
  throw new InputError({ file: name }, `there is no frame ${choice}`, `Give --frame a number from 0 to ${count - 1}.`);
}

async function reelOf({ name, header }: Trajectory, history: Pass, choice: FrameChoice): Promise<Reel> {
  if (choice === "all") return { name, header, history, frames: history };
  const frame = await pickFrame(history(), choice, name);
  async function* frames(): AsyncGenerator<Frame> {
    yield frame;
  }
  return { name, header, history, frames };
}

/** Runs `job` on the chosen frames. A still that needs no history keeps just its frame, and reads the input once. */
export async function withReel<T>(
  trajectory: Trajectory,
  { choice, needsHistory, reopen }: ReelOptions,
  job: (reel: Reel) => Promise<T>,
): Promise<T> {
  if (choice !== "all" && !needsHistory) return job(await reelOf(trajectory, () => trajectory.frames, choice));
  if (reopen) return job(await reelOf(trajectory, rereading(trajectory, reopen), choice));
  const spool = openSpool();
  try {
    return await job(await reelOf(trajectory, await spooling(trajectory, spool), choice));
  } finally {
    spool.close();
  }
}
