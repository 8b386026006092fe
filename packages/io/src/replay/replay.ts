import { deserialize, serialize } from "node:v8";
import type { Frame, Trajectory } from "@simpipe/core";
import { openSpool } from "./spool.ts";

/** Each call is a new pass over the same frames. */
export type Replay = () => AsyncIterable<Frame>;

/** Reads the same trajectory again. A pipe has none. */
export type Reopen = () => Promise<Trajectory>;

/** A file may grow while it is read, so later passes stop where the first whole one did. */
function rereading(first: Trajectory, reopen: Reopen): Replay {
  let unread: Trajectory | undefined = first;
  let length = Infinity;
  return async function* () {
    const { frames } = unread ?? (await reopen());
    unread = undefined;
    let count = 0;
    for await (const frame of frames) {
      yield frame;
      count += 1;
      if (count === length) return;
    }
    length = count;
  };
}

/** For work that needs several passes. Without `reopen`, the frames wait in a temporary file. */
export async function withReplay<T>(
  trajectory: Trajectory,
  reopen: Reopen | undefined,
  job: (replay: Replay) => Promise<T>,
): Promise<T> {
  if (reopen) return job(rereading(trajectory, reopen));
  const spool = openSpool();
  try {
    for await (const frame of trajectory.frames) spool.append(serialize(frame));
    return await job(async function* () {
      for (const record of spool.records()) yield deserialize(record);
    });
  } finally {
    spool.close();
  }
}
