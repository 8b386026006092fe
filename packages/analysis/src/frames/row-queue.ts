import type { SeriesRow } from "./series.ts";

/** Rows that come faster than this are written together, since a write costs more than a quick frame does. */
const PAUSE_MS = 50;

/** Hands on the rows of a series in the order of their frames, though threads finish those in any order. */
export class RowQueue {
  private readonly write: (rows: SeriesRow[]) => Promise<void>;
  private readonly waiting = new Map<number, readonly SeriesRow[]>();
  private nextFrame = 0;
  private lastWrite = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> = Promise.resolve();

  constructor(write: (rows: SeriesRow[]) => Promise<void>) {
    this.write = write;
  }

  readonly add = (frame: number, rows: readonly SeriesRow[]): void => {
    this.waiting.set(frame, rows);
    if (performance.now() - this.lastWrite >= PAUSE_MS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), PAUSE_MS);
  };

  /** Resolves once every row whose turn has come is out. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.lastWrite = performance.now();
    this.writing = this.writing.then(() => this.writeReady());
    // `written` reports a failure.
    this.writing.catch(() => {});
    return this.writing;
  }

  /** Resolves once the writes that have begun are done. */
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
