import { type Frame, InputError, type Trajectory } from "@simpipe/core";
import { type Reopen, type Replay, withReplay } from "@simpipe/io";
import type { FrameSource } from "./view.ts";

/** Counted from 0, or the last, or all of them. */
export type FrameChoice = number | "last" | "all";

export interface FrameSourceOptions {
  readonly choice: FrameChoice;
  readonly needsHistory?: boolean;
  /** Reads the same trajectory again. Without it, frames that are needed twice wait in a temporary file. */
  readonly reopen?: Reopen;
}

async function pickFrame(frames: AsyncIterable<Frame>, choice: number | "last", file: string): Promise<Frame> {
  let last: Frame | undefined;
  let count = 0;
  for await (last of frames) {
    if (count === choice) return last;
    count += 1;
  }
  if (!last) throw new InputError({ file }, "there is no frame to draw", "Check the file, and --from and --to.");
  if (choice === "last") return last;
  throw new InputError({ file }, `there is no frame ${choice}`, `Give --frame a number from 0 to ${count - 1}.`);
}

async function frameSourceOf({ name, header }: Trajectory, history: Replay, choice: FrameChoice): Promise<FrameSource> {
  const first = await pickFrame(history(), choice === "all" ? 0 : choice, name);
  async function* still(): AsyncGenerator<Frame> {
    yield first;
  }
  return { name, header, first, history, frames: choice === "all" ? history : still };
}

/** Runs `job` on the chosen frames. A still that needs no history keeps just its frame, and reads the input once. */
export async function withFrameSource<T>(
  trajectory: Trajectory,
  { choice, needsHistory, reopen }: FrameSourceOptions,
  job: (source: FrameSource) => Promise<T>,
): Promise<T> {
  const run = async (replay: Replay): Promise<T> => job(await frameSourceOf(trajectory, replay, choice));
  return choice === "all" || needsHistory ? withReplay(trajectory, reopen, run) : run(() => trajectory.frames);
}
