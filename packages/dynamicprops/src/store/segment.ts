import type { SpillFile } from "./spill.ts";

/** Where a segment lies in a spill file, or in something that reads like one, and how many of its values to hold at a time. */
interface Spilled {
  readonly file: Pick<SpillFile, "read">;
  readonly first: number;
  windowSize(): number;
}

/** The runs of a stretch of frames: in memory, or seen through a window on the file, which is mostly read in order. */
export class Segment {
  readonly length: number;
  /** What `locate` points into. */
  values: Float64Array;
  private start = 0;
  private readonly spilled: Spilled | undefined;

  constructor(length: number, source: Float64Array | Spilled) {
    this.length = length;
    this.values = source instanceof Float64Array ? source : new Float64Array(0);
    this.spilled = source instanceof Float64Array ? undefined : source;
  }

  /** Where in `values` the `count` values from `at` on stand, until the next call. */
  locate(at: number, count: number): number {
    if (this.spilled && (at < this.start || at + count > this.start + this.values.length))
      this.moveWindow(this.spilled, at, count);
    return at - this.start;
  }

  valueAt(at: number): number {
    const index = this.locate(at, 1);
    return this.values[index];
  }

  private moveWindow({ file, first, windowSize }: Spilled, at: number, count: number): void {
    const size = Math.min(this.length, Math.max(count, windowSize()));
    if (size !== this.values.length) this.values = new Float64Array(size);
    this.start = Math.min(at, this.length - size);
    file.read(this.values, first + this.start);
  }
}
