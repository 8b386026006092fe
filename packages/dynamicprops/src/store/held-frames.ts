import { tracksInBatch } from "./batches.ts";
import { Segment } from "./segment.ts";
import type { Roster } from "./segment-builder.ts";
import type { Track } from "./track.ts";

/** Objects are rearranged this many at a time, so that what is read and written stays in the cache. */
const TILE = 16;

/** Frames that all have one roster, kept as they came and rearranged by object only as they are read. */
export class HeldFrames {
  readonly roster: Roster;
  readonly frames: Float64Array[] = [];
  private readonly width: number;

  constructor(width: number, roster: Roster) {
    this.width = width;
    this.roster = roster;
  }

  /** In order of key. */
  *tracks(): Generator<Track> {
    const { keys, groups } = this.roster;
    const { length } = this.frames;
    const rows = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
    const segment = new Segment(rows.length * length * this.width, {
      read: (window, first) => this.rearrange(rows, window, first),
      windowSize: () => tracksInBatch(length) * length * this.width,
    });
    for (const [place, row] of rows.entries()) {
      // The window must start where a batch does, whichever of its values is read first.
      if (place % tracksInBatch(length) === 0) segment.locate(place * length * this.width, length * this.width);
      yield { group: groups[row], runs: [{ firstFrame: 0, length, segment, at: place * length * this.width }] };
    }
  }

  /** Fills `window` with whole tracks from value `first` on, in the order of `rows`. */
  private rearrange(rows: Int32Array, window: Float64Array, first: number): void {
    const { frames, width } = this;
    const stride = width * frames.length;
    const shown = rows.subarray(first / stride, (first + window.length) / stride);
    for (let tile = 0; tile < shown.length; tile += TILE) {
      const end = Math.min(tile + TILE, shown.length);
      for (let frame = 0; frame < frames.length; frame++) {
        const values = frames[frame];
        for (let place = tile; place < end; place++) {
          const from = shown[place] * width;
          const to = place * stride + frame * width;
          for (let k = 0; k < width; k++) window[to + k] = values[from + k];
        }
      }
    }
  }
}
