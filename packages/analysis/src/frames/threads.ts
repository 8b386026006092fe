// Frames dealt to threads. Each thread keeps tallies of its own, which are merged at the end.
import type { Frame, Header } from "@simpipe/core";
import { sweepAfter } from "@simpipe/host";
import { Snapshots } from "../snapshots.ts";
import { importedAnalysis, serveTasks } from "../threads/serve.ts";
import { WorkerPool } from "../threads/worker-pool.ts";
import type { Analysis } from "./analysis.ts";
import type { Plan } from "./plan.ts";
import type { AnalysisRegistry } from "./registry.ts";
import type { FrameRows } from "./series.ts";
import { mergeShares, Tallies } from "./tallies.ts";
import type { Tally } from "./tally.ts";

interface Setup {
  readonly header: Header;
  readonly plan: Plan;
  /** For each job, the module that exports its analysis, if a program has added it. */
  readonly modules: readonly (string | undefined)[];
  readonly streamed: readonly boolean[];
}

export interface FrameTask {
  readonly frame: Frame;
  /** Its place among the frames that are used. */
  readonly index: number;
}

interface Dealing {
  readonly threads?: number;
  /** For each job, whether its rows go to `onRows`. */
  readonly streamed?: readonly boolean[];
  /** Takes what each frame has added to those series, in their order. */
  onRows?(rows: FrameRows): void;
}

export class FrameDealer {
  private readonly registry: AnalysisRegistry;
  private readonly snapshots: Snapshots;
  private readonly analyses: Analysis[];
  private readonly tallies: Tallies;
  private readonly streamed: readonly boolean[];
  private readonly pool: WorkerPool<FrameTask, FrameRows, Tally[]>;

  constructor(
    registry: AnalysisRegistry,
    plan: Plan,
    snapshots: Snapshots,
    { threads, onRows, streamed = [] }: Dealing,
  ) {
    this.registry = registry;
    this.snapshots = snapshots;
    this.analyses = plan.jobs.map(({ name }) => registry.find(name));
    this.tallies = new Tallies(plan, this.analyses);
    this.streamed = streamed;
    const modules = this.analyses.map(({ module }) => module);
    this.pool = new WorkerPool({
      command: registry.command,
      setup: { header: snapshots.header, plan, modules, streamed } satisfies Setup,
      threads: this.analyses.some((analysis) => registry.runsInWorkers(analysis)) ? threads : 1,
      onResult: onRows,
    });
  }

  async take(frame: Frame, index: number): Promise<void> {
    const snapshot = this.snapshots.of(frame, index);
    const analyseHere = (): FrameRows => {
      this.tallies.add(snapshot);
      return this.tallies.takeRows(this.streamed);
    };
    const wasSent = await this.pool.take(() => ({ frame, index }), analyseHere);
    if (wasSent) this.tallies.add(snapshot, (analysis) => !this.registry.runsInWorkers(analysis));
  }

  async finish(): Promise<Tally[]> {
    return mergeShares(this.analyses, [this.tallies.each, ...(await this.pool.finish())]);
  }

  stop(): void {
    this.pool.stop();
  }
}

/** The whole of COMMAND.worker.ts, for a command that works frame by frame. */
export function serveFrames(builtIn: readonly Analysis[]): void {
  serveTasks(async ({ header, plan, modules, streamed }: Setup) => {
    const analyses = plan.jobs.map(({ name }, job) => {
      const url = modules[job];
      return url === undefined ? builtIn.find((each) => each.name === name) : importedAnalysis<Analysis>(name, url);
    });
    const tallies = new Tallies(plan, await Promise.all(analyses));
    const snapshots = new Snapshots(header);
    return {
      perform({ frame, index }: FrameTask) {
        tallies.add(snapshots.of(frame, index));
        sweepAfter(frame);
        return tallies.takeRows(streamed);
      },
      state: () => tallies.each,
    };
  });
}
