import type { Snapshot } from "../snapshot.ts";
import type { Analysis } from "./analysis.ts";
import type { Plan } from "./plan.ts";
import type { FrameRows } from "./series.ts";
import { addFrame, emptyTally, mergeTallies, rowsOf, type Tally } from "./tally.ts";

/** What one thread has gathered for the jobs of a plan. `analyses` has an entry for each job that it can do. */
export class Tallies {
  readonly each: Tally[];
  private readonly plan: Plan;
  private readonly analyses: readonly (Analysis | undefined)[];

  constructor(plan: Plan, analyses: readonly (Analysis | undefined)[]) {
    this.plan = plan;
    this.analyses = analyses;
    this.each = analyses.map((analysis) => emptyTally(plan.blocks !== undefined && !analysis?.perFrame));
  }

  /** `isWanted` picks among the analyses. */
  add(snapshot: Snapshot, isWanted: (analysis: Analysis) => boolean = () => true): void {
    for (const [job, analysis] of this.analyses.entries()) {
      if (!analysis || !isWanted(analysis)) continue;
      addFrame(this.each[job], analysis, this.plan.jobs[job].settings, snapshot, this.plan.blocks);
    }
  }

  /** For each job that is `streamed`, the rows that it has gained. They leave its tally. */
  takeRows(streamed: readonly boolean[]): FrameRows {
    return this.each.map((tally, job) => (streamed[job] ? rowsOf(tally).splice(0) : []));
  }
}

/** Joins what several threads, ranks or shards have gathered. */
export function mergeShares(analyses: readonly Analysis[], shares: readonly (readonly Tally[])[]): Tally[] {
  return analyses.map((analysis, job) =>
    mergeTallies(
      analysis,
      shares.map((tallies) => tallies[job]),
    ),
  );
}
