import type { Snapshot } from "../snapshot.ts";
import type { Analysis } from "./analysis.ts";
import type { Plan } from "./plan.ts";
import type { SeriesRow } from "./series.ts";
import { addFrame, emptyTally, mergeTallies, rowsOf, type Tally } from "./tally.ts";

/** What one thread has gathered for the jobs of a plan. `analyses` has an entry for each job that it can do. */
export class Tallies {
  readonly each: Tally[];
  private readonly plan: Plan;
  private readonly analyses: readonly (Analysis | undefined)[];
  private rowsTaken = 0;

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

  /** The rows that the first job, a series, has gained since the last call. */
  newRows(): SeriesRow[] {
    const rows = rowsOf(this.each[0]).slice(this.rowsTaken);
    this.rowsTaken += rows.length;
    return rows;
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
