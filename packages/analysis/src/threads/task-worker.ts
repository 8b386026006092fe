// A thread that takes tasks off the reading thread's hands, as the reading thread sees it. serve.ts is its other side.
import { Worker } from "node:worker_threads";
import { RunError } from "@simpipe/core";
import { installedPath, WORKER_LIMITS } from "@simpipe/host";

export interface WorkerData<Setup = unknown> {
  readonly setup: Setup;
  /** How many tasks the worker has been sent and has not finished. FAILED once it has met an error. */
  readonly pendingTasks: Int32Array;
  readonly sendsResults: boolean;
}

/** `turn` is the task's place among all of the pool's. `null` asks for the state. */
export type WorkerRequest<Task> = { readonly turn: number; readonly task: Task } | null;
export type WorkerReply<Result, State> =
  | { readonly turn: number; readonly result: Result }
  | { readonly state: State }
  | { readonly message: string; readonly isExpected: boolean };

export const FAILED = -(2 ** 30);
/** One task in work and two waiting keep a worker busy while the reading thread does one itself. */
export const MOST_PENDING = 3;

export interface WorkerEvents<Result> {
  /** Absent: results are not sent back. */
  onResult?(turn: number, result: Result): void;
  onFailure(error: Error): void;
}

export class TaskWorker<Task, Result, State> {
  private readonly pendingTasks = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly state: Promise<State>;

  /** The thread runs the command's COMMAND.worker.ts. */
  constructor(command: string, setup: unknown, { onResult, onFailure }: WorkerEvents<Result>) {
    const sendsResults = onResult !== undefined;
    this.worker = new Worker(installedPath("dist", "workers", `${command}.js`), {
      workerData: { setup, pendingTasks: this.pendingTasks, sendsResults } satisfies WorkerData,
      execArgv: [],
      resourceLimits: WORKER_LIMITS,
    });
    this.state = new Promise((resolve, reject) => {
      const died = (): void =>
        reject(new RunError("a worker thread died", "Check the memory limit, or use --threads 1."));
      this.worker.on("error", died).on("exit", died);
      this.worker.on("message", (reply: WorkerReply<Result, State>) => {
        if ("turn" in reply) onResult?.(reply.turn, reply.result);
        else if ("state" in reply) resolve(reply.state);
        else reject(Object.assign(reply.isExpected ? new RunError("", "") : new Error(), { message: reply.message }));
      });
    });
    this.state.catch(onFailure);
  }

  get hasFailed(): boolean {
    return Atomics.load(this.pendingTasks, 0) < 0;
  }

  get hasRoom(): boolean {
    const pending = Atomics.load(this.pendingTasks, 0);
    return pending >= 0 && pending < MOST_PENDING;
  }

  /** The worker gets a copy. */
  send(turn: number, task: Task): void {
    Atomics.add(this.pendingTasks, 0, 1);
    this.worker.postMessage({ turn, task } satisfies WorkerRequest<Task>);
  }

  /** Once all its tasks are done. It throws what the worker has met. */
  finish(): Promise<State> {
    this.worker.postMessage(null satisfies WorkerRequest<Task>);
    return this.state;
  }

  stop(): void {
    void this.worker.terminate();
  }
}
