import { Segment } from "./segment.ts";
import type { Roster } from "./segment-builder.ts";
import type { Track } from "./store.ts";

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
    const rows = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    const segment = new Segment(rows.length * length * this.width, {
      read: (window, first) => this.rearrange(rows, window, first),
      windowSize: () => length * this.width,
    });
    for (const [place, row] of rows.entries()) {
      yield { group: groups[row], runs: [{ firstFrame: 0, length, segment, at: place * length * this.width }] };
    }
  }

  /** Fills `window` from value `first` on, counting through `rows` one after another, each through all frames. */
  private rearrange(rows: readonly number[], window: Float64Array, first: number): void {
    const { frames, width } = this;
    let [place, frame] = [Math.floor(first / width / frames.length), (first / width) % frames.length];
    for (let to = 0; to < window.length; place++, frame = 0) {
      const from = rows[place] * width;
      for (; frame < frames.length && to < window.length; frame++) {
        const values = frames[frame];
        for (let k = 0; k < width; k++) window[to++] = values[from + k];
      }
    }
  }
}
