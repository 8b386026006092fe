import { Segment } from "./segment.ts";
import type { Run, Track } from "./track.ts";

/** A batch of tracks ends at this many frames in all, or tracks. No budget changes it, so none changes a sum's order. */
const BATCH_FRAMES = 1 << 18;
const BATCH_TRACKS = 4096;

/** How many tracks of `span` frames make a batch. Within one they may be read in any order. */
export function tracksInBatch(span: number): number {
  return Math.min(BATCH_TRACKS, Math.ceil(BATCH_FRAMES / span));
}

function framesIn({ runs }: Track): number {
  return runs.reduce((total, { length }) => total + length, 0);
}

export function* batchesOf(tracks: Iterable<Track>): Generator<Track[]> {
  let batch: Track[] = [];
  let frames = 0;
  for (const track of tracks) {
    batch.push(track);
    frames += framesIn(track);
    if (batch.length < BATCH_TRACKS && frames < BATCH_FRAMES) continue;
    yield batch;
    batch = [];
    frames = 0;
  }
  if (batch.length) yield batch;
}

/** A batch with its values, as it travels to a thread. */
export interface PackedBatch {
  readonly values: Float64Array;
  readonly tracks: readonly { readonly group: number; readonly runs: readonly Omit<Run, "segment">[] }[];
}

export function packedLength(batch: readonly Track[], stride: number): number {
  return stride * batch.reduce((total, track) => total + framesIn(track), 0);
}

export function pack(batch: readonly Track[], stride: number): PackedBatch {
  const values = new Float64Array(packedLength(batch, stride));
  let filled = 0;
  function copy({ firstFrame, length, segment, at }: Run): Omit<Run, "segment"> {
    const from = segment.locate(at, stride * length);
    const run = { firstFrame, length, at: filled };
    values.set(segment.values.subarray(from, from + stride * length), filled);
    filled += stride * length;
    return run;
  }
  return { values, tracks: batch.map(({ group, runs }) => ({ group, runs: runs.map(copy) })) };
}

export function unpack({ values, tracks }: PackedBatch): Track[] {
  const segment = new Segment(values.length, values);
  return tracks.map(({ group, runs }) => ({ group, runs: runs.map((run) => ({ ...run, segment })) }));
}
