import type { SeriesRow } from "./series.ts";

/** Hands on the rows of a series in the order of their frames, though threads finish those in any order. */
export class RowQueue {
  private readonly write: (rows: SeriesRow[]) => Promise<void>;
  private readonly waiting = new Map<number, readonly SeriesRow[]>();
  private nextFrame = 0;
  private writing: Promise<void> = Promise.resolve();

  constructor(write: (rows: SeriesRow[]) => Promise<void>) {
    this.write = write;
  }

  readonly add = (frame: number, rows: readonly SeriesRow[]): void => {
    this.waiting.set(frame, rows);
    this.writing = this.writing.then(() => this.writeReady());
    // `written` reports a failure.
    this.writing.catch(() => {});
  };

  /** Resolves once every row whose turn has come is out. */
  written(): Promise<void> {
    return this.writing;
  }

  private async writeReady(): Promise<void> {
    const ready: SeriesRow[] = [];
    for (; this.waiting.has(this.nextFrame); this.nextFrame++) {
      ready.push(...(this.waiting.get(this.nextFrame) ?? []));
      this.waiting.delete(this.nextFrame);
    }
    if (ready.length) await this.write(ready);
  }
}
