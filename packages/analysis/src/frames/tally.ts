// An analysis's state, kept apart for consecutive blocks of frames when error bars are wanted.

import type { Data, DataObject } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";
import type { Analysis } from "./analysis.ts";
import type { SeriesRow } from "./series.ts";

interface FrameBlock extends DataObject {
  /** It holds the frames whose index, divided by the tally's `blockFrames`, rounds down to this. */
  readonly place: number;
  frames: number;
  readonly state: Data;
}

/**
 * A pipe's length is not known beforehand, so blocks start at one frame and join in twos whenever there would be more
 * than twice the number wanted. The blocks of a trajectory are therefore the same however its frames are shared out.
 */
export interface Tally extends DataObject {
  blockFrames: number;
  blocks: FrameBlock[];
}

/** Without error bars, one block holds every frame. */
export function emptyTally(withBlocks: boolean): Tally {
  return { blockFrames: withBlocks ? 1 : 2 ** 52, blocks: [] };
}

function regroup(analysis: Analysis, tallies: readonly Tally[], blockFrames: number): Tally {
  const joined = new Map<number, FrameBlock>();
  for (const tally of tallies) {
    for (const { place: finePlace, frames, state } of tally.blocks) {
      const place = Math.floor((finePlace * tally.blockFrames) / blockFrames);
      const earlier = joined.get(place);
      joined.set(place, {
        place,
        frames: frames + (earlier?.frames ?? 0),
        state: earlier ? analysis.merge(earlier.state, state) : state,
      });
    }
  }
  return { blockFrames, blocks: [...joined.values()].sort((a, b) => a.place - b.place) };
}

export function addFrame(
  tally: Tally,
  analysis: Analysis,
  settings: DataObject,
  snapshot: Snapshot,
  leastBlocks = 1,
): void {
  while (snapshot.index >= 2 * leastBlocks * tally.blockFrames) {
    Object.assign(tally, regroup(analysis, [tally], 2 * tally.blockFrames));
  }
  const place = Math.floor(snapshot.index / tally.blockFrames);
  if (tally.blocks.at(-1)?.place !== place) tally.blocks.push({ place, frames: 0, state: analysis.start(settings) });
  const block = tally.blocks[tally.blocks.length - 1];
  analysis.accumulate(block.state, snapshot, settings);
  block.frames += 1;
}

export function mergeTallies(analysis: Analysis, tallies: readonly Tally[]): Tally {
  const used = tallies.filter(({ blocks }) => blocks.length > 0);
  return regroup(analysis, used, Math.max(1, ...used.map((tally) => tally.blockFrames)));
}

/** What a series has gathered so far. It has one block. */
export function rowsOf({ blocks }: Tally): SeriesRow[] {
  return (blocks[0]?.state ?? []) as SeriesRow[];
}
