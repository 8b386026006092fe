// A thread that takes frames off the reading thread's hands, as the reading thread sees it. serve.ts is its other side.
import { Worker } from "node:worker_threads";
import { type Frame, type Header, RunError } from "@simpipe/core";
import { installedPath, WORKER_LIMITS } from "@simpipe/host";
import type { Plan } from "./plan.ts";
import type { SeriesRow } from "./series.ts";
import type { Tally } from "./tally.ts";

export interface WorkerSetup {
  readonly header: Header;
  readonly plan: Plan;
  /** For each job, the module that exports its analysis, if a program has added it. */
  readonly modules: readonly (string | undefined)[];
  readonly sendsRows: boolean;
}

export interface WorkerData extends WorkerSetup {
  /** How many frames the worker has been sent and has not finished. FAILED once it has met an error. */
  readonly pendingFrames: Int32Array;
}

/** `null` asks for the tallies. */
export type WorkerRequest = { readonly frame: Frame; readonly index: number } | null;
export type WorkerReply =
  | { readonly index: number; readonly rows: SeriesRow[] }
  | { readonly tallies: Tally[] }
  | { readonly message: string; readonly isExpected: boolean };

/** Takes what frame `index` has added to a series. */
export type RowHandler = (index: number, rows: readonly SeriesRow[]) => void;

export const FAILED = -(2 ** 30);
/** One frame in work and two waiting keep a worker busy while the reader analyses a frame itself. */
const MOST_PENDING = 3;

function outcomeOf(worker: Worker, onRows: RowHandler | undefined): Promise<Tally[] | Error> {
  return new Promise((resolve) => {
    const died = (): void =>
      resolve(new RunError("a worker thread died", "Check the memory limit, or use --threads 1."));
    worker.on("error", died).on("exit", died);
    worker.on("message", (reply: WorkerReply) => {
      if ("rows" in reply) onRows?.(reply.index, reply.rows);
      else if ("tallies" in reply) resolve(reply.tallies);
      else resolve(Object.assign(reply.isExpected ? new RunError("", "") : new Error(), { message: reply.message }));
    });
  });
}

export class FrameWorker {
  private readonly pendingFrames = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly outcome: Promise<Tally[] | Error>;

  constructor(command: string, setup: WorkerSetup, onRows?: RowHandler) {
    this.worker = new Worker(installedPath("dist", "workers", `${command}.js`), {
      workerData: { ...setup, pendingFrames: this.pendingFrames } satisfies WorkerData,
      execArgv: [],
      resourceLimits: WORKER_LIMITS,
    });
    this.outcome = outcomeOf(this.worker, onRows);
  }

  get failed(): boolean {
    return Atomics.load(this.pendingFrames, 0) < 0;
  }

  /** Sends a copy of the frame, unless the worker has enough to do. */
  offer(frame: Frame, index: number): boolean {
    const pending = Atomics.load(this.pendingFrames, 0);
    if (pending < 0 || pending >= MOST_PENDING) return false;
    Atomics.add(this.pendingFrames, 0, 1);
    this.worker.postMessage({ frame, index } satisfies WorkerRequest);
    return true;
  }

  async finish(): Promise<Tally[]> {
    this.worker.postMessage(null satisfies WorkerRequest);
    const outcome = await this.outcome;
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  stop(): void {
    void this.worker.terminate();
  }
}
