// The way of the series' rows from every thread and rank to their outputs.
import { simpleSettings } from "../common-options.ts";
import type { Share } from "../family.ts";
import type { Analysis } from "./analysis.ts";
import type { HistoryOnDisk } from "./history.ts";
import type { Plan } from "./plan.ts";
import { RowQueue } from "./row-queue.ts";
import { type FrameRows, looksBack, type SeriesRow } from "./series.ts";

/** Ranks hand their rows over after this many frames each. More would keep rows waiting, and fewer the ranks. */
const FRAMES_BETWEEN_ROUNDS = 8;

export class RowStream {
  readonly streamed: readonly boolean[];
  private readonly share: Share;
  private readonly queue: RowQueue;
  private readonly outbox: FrameRows[] = [];
  /** On rank 0, the frames of each rank whose turn has not come. */
  private waiting: FrameRows[][] = [];
  private turn = 0;

  constructor(
    analyses: readonly Analysis[],
    { jobs, description }: Plan,
    share: Share,
    histories: readonly (HistoryOnDisk | undefined)[],
  ) {
    const outputs = share.onRows ?? [];
    this.share = share;
    this.streamed = jobs.map((_, job) => outputs[job] !== undefined || histories[job] !== undefined);
    /** For a series that looks back, the frame that its next part starts with. */
    const held = jobs.map((): SeriesRow[] => []);
    const hasBegun = jobs.map(() => false);
    this.queue = new RowQueue(async (frames) => {
      for (const [job, { settings }] of jobs.entries()) {
        const rows = [...held[job], ...frames.flatMap((ofFrame) => ofFrame[job])];
        const history = histories[job];
        if (history) {
          for (const row of rows) history.add(row);
          continue;
        }
        const overlap = looksBack(analyses[job]) ? 1 : 0;
        if (overlap) held[job] = rows.slice(-1);
        if (rows.length <= overlap) continue;
        const table = await analyses[job].finish(rows, settings, description);
        const notes = { ...simpleSettings(settings), ...table.notes };
        if (overlap && hasBegun[job]) notes["frames used"] = rows.length - overlap;
        hasBegun[job] = true;
        await outputs[job]?.({ ...table, notes });
      }
    });
  }

  readonly add = (rows: FrameRows): void => {
    if (this.share.collect) this.outbox.push(rows);
    else this.queue.add(rows);
  };

  /** Every rank calls it after every frame. It waits for a slow reader. */
  afterFrame(index: number): Promise<void> {
    if ((index + 1) % (FRAMES_BETWEEN_ROUNDS * this.share.ranks) === 0) this.handOver();
    return this.queue.written();
  }

  /** Every rank calls it when its frames are done. */
  finish(): Promise<void> {
    this.handOver();
    return this.queue.flush();
  }

  /** After a failure, the rows before it are still good. */
  salvage(): Promise<void> {
    return this.queue.flush().catch(() => {});
  }

  private handOver(): void {
    const outboxes = (this.share.collect?.(this.outbox.splice(0)) ?? []) as FrameRows[][];
    this.waiting = outboxes.map((frames, rank) => [...(this.waiting[rank] ?? []), ...frames]);
    // The ranks have taken the frames in turn.
    for (let rows = this.waiting[this.turn]?.shift(); rows; rows = this.waiting[this.turn].shift()) {
      this.queue.add(rows);
      this.turn = (this.turn + 1) % this.share.ranks;
    }
  }
}
