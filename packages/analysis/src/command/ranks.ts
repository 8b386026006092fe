// A pass under MPI.
import { deserialize, serialize } from "node:v8";
import type { Communicator } from "@simpipe/compute";
import type { Data, Frame, Trajectory } from "@simpipe/core";

/** Frames are sent a round at a time, so that the ranks work side by side between two broadcasts. */
const MOST_FRAMES_A_ROUND = 64;

function fromRankZero<T>(world: Communicator, value: T | undefined): T {
  return deserialize(world.broadcast(serialize(value)));
}

async function nextFrames(frames: AsyncIterator<Frame>, count: number): Promise<Frame[]> {
  const round: Frame[] = [];
  while (round.length < count) {
    const next = await frames.next();
    if (next.done) break;
    round.push(next.value);
  }
  return round;
}

/** For a pipe, which only rank 0 can read: it opens the trajectory, and every rank gets the frames. */
export async function relayed(world: Communicator, open: () => Promise<Trajectory>): Promise<Trajectory> {
  const source = world.rank === 0 ? await open() : undefined;
  const { name, header } = fromRankZero(world, source && { name: source.name, header: source.header });
  const own = source?.frames[Symbol.asyncIterator]();
  async function* frames(): AsyncGenerator<Frame> {
    for (;;) {
      const read = own && (await nextFrames(own, Math.min(world.size, MOST_FRAMES_A_ROUND)));
      const round = fromRankZero(world, read);
      if (round.length === 0) return;
      yield* round;
    }
  }
  return { name, header, frames: frames() };
}

/** Every rank's state, on rank 0. The others get an empty list. */
export function gatherStates(world: Communicator, own: Data): Data[] {
  return world.gather(serialize(own)).map((bytes) => deserialize(bytes));
}
