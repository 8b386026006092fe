import type { Frame } from "@simpipe/core";
import { defaultThreads } from "@simpipe/host";
import type { Snapshots } from "../snapshots.ts";
import type { Analysis } from "./analysis.ts";
import { FrameWorker, type RowHandler } from "./frame-worker.ts";
import type { Plan } from "./plan.ts";
import type { AnalysisRegistry } from "./registry.ts";
import { mergeShares, Tallies } from "./tallies.ts";
import type { Tally } from "./tally.ts";

/** Left to itself, a pool starts a worker each time that it has spent about as long analysing as a start takes. */
const WORTH_A_WORKER_MS = 100;

interface PoolOptions {
  readonly threads?: number;
  readonly onRows?: RowHandler;
}

/** Shares the frames between this thread and its workers. */
export class WorkerPool {
  private readonly registry: AnalysisRegistry;
  private readonly plan: Plan;
  private readonly snapshots: Snapshots;
  private readonly options: PoolOptions;
  private readonly analyses: Analysis[];
  private readonly tallies: Tallies;
  private readonly workers: FrameWorker[] = [];
  private readonly mostWorkers: number;
  private busyMs = 0;

  constructor(registry: AnalysisRegistry, plan: Plan, snapshots: Snapshots, options: PoolOptions) {
    this.registry = registry;
    this.plan = plan;
    this.snapshots = snapshots;
    this.options = options;
    this.analyses = plan.jobs.map(({ name }) => registry.find(name));
    this.tallies = new Tallies(plan, this.analyses);
    const canShare = this.analyses.some((analysis) => registry.runsInWorkers(analysis));
    this.mostWorkers = canShare ? (options.threads ?? defaultThreads()) - 1 : 0;
  }

  get failed(): boolean {
    return this.workers.some((worker) => worker.failed);
  }

  take(frame: Frame, index: number): void {
    const snapshot = this.snapshots.of(frame, index);
    if (this.workers.some((worker) => worker.offer(frame, index))) {
      this.tallies.add(snapshot, (analysis) => !this.registry.runsInWorkers(analysis));
      return;
    }
    const start = performance.now();
    this.tallies.add(snapshot);
    this.busyMs += performance.now() - start;
    this.options.onRows?.(index, this.tallies.newRows());
    const warranted = this.options.threads ?? Math.floor(this.busyMs / WORTH_A_WORKER_MS);
    while (this.workers.length < Math.min(this.mostWorkers, warranted)) this.startWorker();
  }

  async finish(): Promise<Tally[]> {
    const others = await Promise.all(this.workers.map((worker) => worker.finish()));
    return mergeShares(this.analyses, [this.tallies.each, ...others]);
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  private startWorker(): void {
    const { onRows } = this.options;
    const modules = this.analyses.map(({ module }) => module);
    const setup = { header: this.snapshots.header, plan: this.plan, modules, sendsRows: onRows !== undefined };
    this.workers.push(new FrameWorker(this.registry.command, setup, onRows));
  }
}
