// A pass under MPI.
import { deserialize, serialize } from "node:v8";
import type { World } from "@simpipe/compute";
import type { Frame, Trajectory } from "@simpipe/core";
import type { Gathered } from "./pass.ts";
import { mergeShares } from "./plan.ts";

/** Frames are sent a round at a time, so that the ranks work side by side between two broadcasts. */
const MOST_FRAMES_A_ROUND = 64;

function fromRankZero<T>(world: World, value: T | undefined): T {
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
export async function relayed(world: World, open: () => Promise<Trajectory>): Promise<Trajectory> {
  const source = world.rank === 0 ? await open() : undefined;
  const { name, header } = fromRankZero(world, source && { name: source.name, header: source.header });
  const own = source?.frames[Symbol.asyncIterator]();
  async function* frames(): AsyncGenerator<Frame> {
    for (;;) {
      const read = own && (await nextFrames(own, Math.min(world.size, MOST_FRAMES_A_ROUND)));
      const round = fromRankZero(world, read && { frames: read, atomTypes: source?.header.topology.atomTypes });
      if (round.frames.length === 0) return;
      Object.assign(header.topology.atomTypes, round.atomTypes);
      yield* round.frames;
    }
  }
  return { name, header, frames: frames() };
}

/** What all the ranks have gathered, on rank 0. The others get undefined. */
export function joinRanks(world: World, { plan, tallies }: Gathered): Gathered | undefined {
  if (world.size === 1) return { plan, tallies };
  const shares = world.gather(serialize(tallies)).map((bytes) => deserialize(bytes));
  return world.rank === 0 ? { plan, tallies: mergeShares(plan, shares) } : undefined;
}
