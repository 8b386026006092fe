// Threads that take frames off the reading thread's hands.
import { Worker } from "node:worker_threads";
import { type AtomType, type Frame, type Header, installedPath, RunError, WORKER_LIMITS } from "@simpipe/core";
import type { Plan } from "./plan.ts";
import type { Tally } from "./tally.ts";

export interface HelperSetup {
  readonly header: Header;
  readonly plan: Plan;
  /** How many frames the helper has been sent and has not finished. FAILED once it has met an error. */
  readonly pending: Int32Array;
}

/** A frame, with the atom types so far, as some formats meet new ones on the way. `null` asks for the tallies. */
export type HelperRequest = {
  readonly frame: Frame;
  readonly index: number;
  readonly atomTypes: readonly AtomType[];
} | null;
export type HelperReply = { readonly tallies: Tally[] } | { readonly message: string; readonly isExpected: boolean };

export const FAILED = -(2 ** 30);
/** One frame in work and two waiting keep a helper busy while the reader analyses a frame itself. */
const MOST_PENDING = 3;

function outcomeOf(worker: Worker): Promise<Tally[] | Error> {
  return new Promise((resolve) => {
    const died = (): void =>
      resolve(new RunError("a worker thread died", "Check the memory limit, or use --threads 1."));
    worker.on("error", died).on("exit", died);
    worker.on("message", (reply: HelperReply) => {
      if ("tallies" in reply) resolve(reply.tallies);
      else resolve(Object.assign(reply.isExpected ? new RunError("", "") : new Error(), { message: reply.message }));
    });
  });
}

export class Helper {
  private readonly header: Header;
  private readonly pending = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly outcome: Promise<Tally[] | Error>;

  constructor(header: Header, plan: Plan) {
    const workerData: HelperSetup = { header, plan, pending: this.pending };
    this.header = header;
    this.worker = new Worker(installedPath("dist", "workers", "staticprops.js"), {
      workerData,
      execArgv: [],
      resourceLimits: WORKER_LIMITS,
    });
    this.outcome = outcomeOf(this.worker);
  }

  get failed(): boolean {
    return Atomics.load(this.pending, 0) < 0;
  }

  /** Sends a copy of the frame, unless the helper has enough to do. */
  offer(frame: Frame, index: number): boolean {
    const pending = Atomics.load(this.pending, 0);
    if (pending < 0 || pending >= MOST_PENDING) return false;
    Atomics.add(this.pending, 0, 1);
    this.worker.postMessage({ frame, index, atomTypes: this.header.topology.atomTypes } satisfies HelperRequest);
    return true;
  }

  async finish(): Promise<Tally[]> {
    this.worker.postMessage(null satisfies HelperRequest);
    const outcome = await this.outcome;
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  stop(): void {
    void this.worker.terminate();
  }
}
