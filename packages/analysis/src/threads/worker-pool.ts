// The threads of every analysis. A task is a frame, or for a time correlation also the histories of some objects.
import { defaultThreads } from "@simpipe/host";
import { MOST_PENDING, TaskWorker } from "./task-worker.ts";

/** Left to itself, a pool starts a worker each time that it has spent about as long working as a start takes. */
const WORTH_A_WORKER_MS = 100;

interface PoolOptions<Result> {
  /** Its COMMAND.worker.ts calls `serveTasks`, which is given `setup`. */
  readonly command: string;
  readonly setup: unknown;
  /** Absent: as many as the cores and the work warrant. */
  readonly threads?: number;
  /** Takes the results in the order of their tasks, whichever threads did them. Absent: there are none. */
  onResult?(result: Result): void | Promise<void>;
}

/** Shares tasks between this thread and its workers. A worker may also gather a state, which it gives at the end. */
export class WorkerPool<Task, Result, State = undefined> {
  readonly mostThreads: number;
  private readonly options: PoolOptions<Result>;
  private readonly workers: TaskWorker<Task, Result, State>[] = [];
  /** Results that came before their turn. */
  private readonly early = new Map<number, Result>();
  private turnsGiven = 0;
  private turnsDone = 0;
  private handingOn: Promise<void> = Promise.resolve();
  private failure: unknown;
  private wake: (() => void) | undefined;
  private busyMs = 0;

  constructor(options: PoolOptions<Result>) {
    this.options = options;
    this.mostThreads = options.threads ?? defaultThreads();
  }

  /**
   * Sends `task` to a worker that has room, and says so. Otherwise `doHere` does the same work on this thread, as it
   * always does if there is no task to send.
   */
  async take(task: (() => Task) | undefined, doHere: () => Result | Promise<Result>): Promise<boolean> {
    await this.workers.find(({ hasFailed }) => hasFailed)?.finish();
    const turn = this.turnsGiven++;
    const worker = task && this.workers.find(({ hasRoom }) => hasRoom);
    if (worker) worker.send(turn, task());
    else {
      const start = performance.now();
      this.receive(turn, await doHere());
      if (task) this.grow(performance.now() - start);
    }
    // A slow worker must not let the results after its own pile up.
    await this.waitUntilOwed(2 * MOST_PENDING * this.workers.length);
    return worker !== undefined;
  }

  /** Until every result so far has been handed on. */
  settle(): Promise<void> {
    return this.waitUntilOwed(0);
  }

  /** The workers' states. */
  async finish(): Promise<State[]> {
    await this.settle();
    return Promise.all(this.workers.map((worker) => worker.finish()));
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  private async waitUntilOwed(most: number): Promise<void> {
    while (this.options.onResult && this.turnsGiven - this.turnsDone > most && !this.failure) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    await this.handingOn;
    if (this.failure) throw this.failure;
  }

  private readonly receive = (turn: number, result: Result): void => {
    const { onResult } = this.options;
    if (!onResult) return;
    this.early.set(turn, result);
    while (this.early.has(this.turnsDone)) {
      const next = this.early.get(this.turnsDone) as Result;
      this.early.delete(this.turnsDone);
      this.turnsDone += 1;
      this.handingOn = this.handingOn.then(() => (this.failure ? undefined : onResult(next))).catch(this.fail);
    }
    this.wake?.();
  };

  private readonly fail = (error: unknown): void => {
    this.failure ??= error;
    this.wake?.();
  };

  private grow(workedMs: number): void {
    const { command, setup, threads, onResult } = this.options;
    this.busyMs += workedMs;
    const warranted = threads ?? Math.floor(this.busyMs / WORTH_A_WORKER_MS);
    while (this.workers.length < Math.min(this.mostThreads - 1, warranted)) {
      this.workers.push(new TaskWorker(command, setup, { onResult: onResult && this.receive, onFailure: this.fail }));
    }
  }
}
