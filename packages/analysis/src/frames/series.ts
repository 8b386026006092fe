// Analyses that give a row for each frame, which depends on that frame alone or on the one before it too. Such rows can be printed as they come.
import { blockError, mean, type Options, RunError, type Summary, type ValuesOf } from "@simpipe/core";
import type { Table, TableColumn } from "@simpipe/tables";
import type { Declaration } from "../family.ts";
import { NothingSelected } from "../nothing-selected.ts";
import type { Snapshot } from "../snapshot.ts";
import { type Analysis, type Description, defineAnalysis } from "./analysis.ts";

/** A frame's index and time, and then the analysis's values. */
export type SeriesRow = [index: number, time: number, ...values: number[]];

/** For each job of a pass, what one frame has added to its series. */
export type FrameRows = SeriesRow[][];

interface SeriesDefinition<O extends Options, Settings> extends Declaration<O> {
  /** What a frame without a row lacks, such as "vectors". */
  readonly needs: string;
  /** A row of the table comes from a frame and the one before it, so `table` gives one row fewer than it takes. */
  readonly looksBack?: boolean;
  measure(snapshot: Snapshot, settings: Settings): readonly number[] | undefined;
  /** From the values of some frames, in their order. */
  table(time: TableColumn, rows: number[][], trajectory: Description, settings: Settings): Table | Promise<Table>;
}

export function defineSeries<O extends Options>(series: SeriesDefinition<O, ValuesOf<O>>): Analysis {
  return defineSettledSeries({ ...series, settle: (options) => options });
}

/** A series that takes something from the first frame, such as a reference structure. */
export function defineSettledSeries<O extends Options, Settings>({
  needs,
  looksBack = false,
  measure,
  table,
  ...declared
}: { settle(options: ValuesOf<O>, first: Snapshot): Settings | Promise<Settings> } & SeriesDefinition<
  O,
  Settings
>): Analysis {
  const analysis = defineAnalysis<O, SeriesRow[], Settings>({
    ...declared,
    perFrame: true,
    start: (): SeriesRow[] => [],
    accumulate(rows, snapshot, settings) {
      const values = measure(snapshot, settings);
      if (values) rows.push([snapshot.index, snapshot.frame.time, ...values]);
    },
    merge: (a, b) => a.concat(b),
    async finish(rows, settings, trajectory) {
      if (looksBack && rows.length < 2) {
        throw new RunError(`--${declared.name} needs two frames or more`, "Check --from, --to and --step.");
      }
      if (rows.length === 0) throw new NothingSelected(needs);
      const sorted = rows.toSorted(([a], [b]) => a - b);
      const time = { name: "time", unit: trajectory.units.time, values: sorted.map(([, at]) => at) };
      const finished = await table(
        time,
        sorted.map(([, , ...values]) => values),
        trajectory,
        settings,
      );
      return { ...finished, notes: { "frames used": rows.length, ...finished.notes } };
    },
  });
  return Object.assign(analysis, { isSeries: true, looksBack });
}

/** Whether `defineSeries` made it, so that its state is a list of SeriesRow. */
export function isSeries(analysis: Analysis): boolean {
  return "isSeries" in analysis;
}

/** Whether each part of its series must start with the last frame of the part before. */
export function looksBack(analysis: Analysis): boolean {
  return "looksBack" in analysis && analysis.looksBack === true;
}

/** The mean of a column over the frames, and its block-averaged error. */
export function meanNotes(name: string, values: readonly number[]): Summary {
  return {
    [`mean ${name}`]: mean(values),
    ...(values.length > 1 && { [`error of mean ${name}`]: blockError(values) }),
  };
}
