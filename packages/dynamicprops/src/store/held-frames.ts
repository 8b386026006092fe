import { tracksInBatch } from "./batches.ts";
import { Segment } from "./segment.ts";
import type { Roster } from "./segment-builder.ts";
import type { Track } from "./track.ts";

/** Objects are rearranged this many at a time, so that what is read and written stays in the cache. */
const TILE = 64;

/** Copies some `rows` of `values` into `out`, from `first` on and `stride` apart. Vectors, the usual case, need no inner loop. */
function scatterRows(
  values: Float64Array,
  width: number,
  rows: Int32Array,
  out: Float64Array,
  first: number,
  stride: number,
): void {
  for (let n = 0, to = first; n < rows.length; n++, to += stride) {
    const from = rows[n] * width;
    if (width === 3) {
      out[to] = values[from];
      out[to + 1] = values[from + 1];
      out[to + 2] = values[from + 2];
    } else for (let k = 0; k < width; k++) out[to + k] = values[from + k];
  }
}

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
      const some = shown.subarray(tile, tile + TILE);
      for (let frame = 0; frame < frames.length; frame++) {
        scatterRows(frames[frame], width, some, window, tile * stride + frame * width, stride);
      }
    }
  }
}
