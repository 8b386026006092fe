import type { Track } from "./store/track.ts";

/** A batch of tracks ends at this many frames in all, or tracks. No budget changes it, so none changes a sum's order. */
const BATCH_FRAMES = 1 << 18;
const BATCH_TRACKS = 4096;

/** How many tracks of `span` frames make a batch. Within one they are read in the order of their cohorts. */
export function tracksInBatch(span: number): number {
  return Math.min(BATCH_TRACKS, Math.ceil(BATCH_FRAMES / span));
}

/** Objects of one group that are present at the same times, counted from the first frame of each. */
export interface Cohort {
  readonly group: number;
  /** From the first frame to the last, gaps included. */
  readonly span: number;
  readonly tracks: Track[];
}

/** The frames at which a track's gaps begin and end, and at which it ends. */
function edgesOf({ runs }: Track): number[] {
  const edges = [0];
  for (const { firstFrame, length } of runs) {
    const start = firstFrame - runs[0].firstFrame;
    if (edges.at(-1) === start) edges.pop();
    else edges.push(start);
    edges.push(start + length);
  }
  return edges;
}

/** A correlation does not depend on where time starts, so objects that are born at different times can share a cohort. */
export function* cohortsOf(tracks: Iterable<Track>): Generator<Cohort> {
  const batch = new Map<string, Cohort>();
  let frames = 0;
  let count = 0;
  for (const track of tracks) {
    const edges = edgesOf(track);
    const pattern = `${track.group} ${edges}`;
    const cohort = batch.get(pattern) ?? { group: track.group, span: edges[edges.length - 1], tracks: [] };
    batch.set(pattern, cohort);
    cohort.tracks.push(track);
    frames += cohort.span;
    count += 1;
    if (count < BATCH_TRACKS && frames < BATCH_FRAMES) continue;
    yield* batch.values();
    batch.clear();
    frames = 0;
    count = 0;
  }
  yield* batch.values();
}
