import type { FrameRows } from "./series.ts";

/** Rows that come faster than this are written together, since a write costs more than a quick frame does. */
const PAUSE_MS = 50;

/** Gathers the rows of a series, and writes them as they come. */
export class RowQueue {
  private readonly write: (frames: FrameRows[]) => Promise<void>;
  private readonly waiting: FrameRows[] = [];
  private lastWrite = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> = Promise.resolve();

  constructor(write: (frames: FrameRows[]) => Promise<void>) {
    this.write = write;
  }

  readonly add = (rows: FrameRows): void => {
    this.waiting.push(rows);
    if (performance.now() - this.lastWrite >= PAUSE_MS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), PAUSE_MS);
  };

  /** Resolves once every row so far is out. */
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
    const ready = this.waiting.splice(0);
    if (ready.length) await this.write(ready);
  }
}
