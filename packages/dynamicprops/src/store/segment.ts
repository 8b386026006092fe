/** A segment that is not in memory as it stands. */
interface Elsewhere {
  /** Fills `window` with the values from `first` on. */
  read(window: Float64Array, first: number): void;
  /** How many values to hold at a time. */
  windowSize(): number;
}

/** The runs of a stretch of frames: in memory, or seen through a window, which is mostly read in order. */
export class Segment {
  readonly length: number;
  /** What `locate` points into. */
  values: Float64Array;
  private start = 0;
  private readonly elsewhere: Elsewhere | undefined;

  constructor(length: number, source: Float64Array | Elsewhere) {
    this.length = length;
    this.values = source instanceof Float64Array ? source : new Float64Array(0);
    this.elsewhere = source instanceof Float64Array ? undefined : source;
  }

  /** Where in `values` the `count` values from `at` on stand, until the next call. */
  locate(at: number, count: number): number {
    if (this.elsewhere && (at < this.start || at + count > this.start + this.values.length))
      this.moveWindow(this.elsewhere, at, count);
    return at - this.start;
  }

  valueAt(at: number): number {
    const index = this.locate(at, 1);
    return this.values[index];
  }

  private moveWindow({ read, windowSize }: Elsewhere, at: number, count: number): void {
    const size = Math.min(this.length, Math.max(count, windowSize()));
    if (size !== this.values.length) this.values = new Float64Array(size);
    this.start = Math.min(at, this.length - size);
    read(this.values, this.start);
  }
}
