import { earlierRows } from "../pass/identity.ts";

/** The objects that a frame contributes. Frames with the same ones share one of these. */
export interface Roster {
  /** Tells each object from all others, in every frame. */
  readonly keys: Float64Array;
  /** The group that it counts in, for error bars. */
  readonly groups: Uint8Array;
}

/** A run is one object's values in consecutive frames. These fields stand before them. */
export const RunField = { key: 0, group: 1, firstFrame: 2, length: 3 } as const;
export const RUN_HEADER = 4;
/** About what an epoch's bookkeeping weighs, in values. */
const EPOCH_WEIGHT = 48;

/** Consecutive frames with one roster. */
interface Epoch {
  readonly firstValue: number;
  readonly runOfRow: Int32Array;
  frames: number;
}

/** Takes values frame by frame, and gives them back object by object: as runs, in order of key. */
export class SegmentBuilder {
  private readonly width: number;
  private staged: Float64Array;
  private used = 0;
  private roster: Roster | undefined;
  private epochs: Epoch[] = [];
  /** The key, group, first frame and length of each run. */
  private headers: number[] = [];

  /** `width` values an object, and room for about `capacity` in all. */
  constructor(width: number, capacity: number) {
    this.width = width;
    this.staged = new Float64Array(capacity);
  }

  /** Of the segment that `finish` would fill. */
  get length(): number {
    return this.used + this.headers.length;
  }

  hasRoomFor(values: number): boolean {
    return this.used === 0 || this.length + EPOCH_WEIGHT * this.epochs.length + values <= this.staged.length;
  }

  add(frame: number, roster: Roster, values: Float64Array): void {
    if (values.length > this.staged.length) this.staged = new Float64Array(values.length);
    if (roster !== this.roster) this.startEpoch(frame, roster);
    this.epochs[this.epochs.length - 1].frames++;
    this.staged.set(values, this.used);
    this.used += values.length;
  }

  /** Fills `segment`, which has `length` values, and starts afresh. */
  finish(segment: Float64Array): void {
    const { headers, width } = this;
    for (const { runOfRow, frames } of this.epochs) {
      for (let row = 0; row < runOfRow.length; row++) headers[RUN_HEADER * runOfRow[row] + RunField.length] += frames;
    }
    const runs = Array.from({ length: headers.length / RUN_HEADER }, (_, run) => run);
    runs.sort((a, b) => headers[RUN_HEADER * a] - headers[RUN_HEADER * b]);
    const next = new Int32Array(runs.length);
    let at = 0;
    for (const run of runs) {
      for (let k = 0; k < RUN_HEADER; k++) segment[at++] = headers[RUN_HEADER * run + k];
      next[run] = at;
      at += width * headers[RUN_HEADER * run + RunField.length];
    }
    for (const epoch of this.epochs) this.transpose(epoch, segment, next);
    this.used = 0;
    this.roster = undefined;
    this.epochs = [];
    this.headers = [];
  }

  private startEpoch(firstFrame: number, roster: Roster): void {
    const { keys, groups } = roster;
    const before = this.epochs.at(-1)?.runOfRow ?? [];
    const runOfRow = earlierRows(this.roster?.keys ?? [], keys);
    for (let row = 0; row < keys.length; row++) {
      if (runOfRow[row] >= 0) {
        runOfRow[row] = before[runOfRow[row]];
      } else {
        runOfRow[row] = this.headers.length / RUN_HEADER;
        this.headers.push(keys[row], groups[row], firstFrame, 0);
      }
    }
    this.epochs.push({ firstValue: this.used, runOfRow, frames: 0 });
    this.roster = roster;
  }

  /** `next` says where each run goes on in `segment`. */
  private transpose({ firstValue, runOfRow, frames }: Epoch, segment: Float64Array, next: Int32Array): void {
    const { staged, width } = this;
    const stride = width * runOfRow.length;
    for (let row = 0; row < runOfRow.length; row++) {
      let to = next[runOfRow[row]];
      for (let frame = 0, from = firstValue + width * row; frame < frames; frame++, from += stride) {
        for (let k = 0; k < width; k++) segment[to++] = staged[from + k];
      }
      next[runOfRow[row]] = to;
    }
  }
}
