// Analyses that need some values of every frame at once, such as each object's whole path. Those wait on disk.
import type { Options, ValuesOf } from "@simpipe/core";
import { ScratchFile } from "@simpipe/io";
import type { Table } from "@simpipe/tables";
import type { Declaration } from "../family.ts";
import type { Snapshot } from "../snapshot.ts";
import { type Analysis, defineAnalysis } from "./analysis.ts";
import type { SeriesRow } from "./series.ts";

/** The values of all frames, in their order. Every frame has equally many. */
export interface History {
  readonly frames: number;
  /** Fills `out` with those of one frame from number `first` on. */
  read(frame: number, first: number, out: Float64Array): void;
}

interface HistoryDefinition<O extends Options, Settings> extends Declaration<O> {
  settle(options: ValuesOf<O>, first: Snapshot): Settings;
  measure(snapshot: Snapshot, settings: Settings): readonly number[];
  table(history: History, settings: Settings): Table;
}

/** A row starts with its frame's index and time. */
const LEADING = 2;

/** Its state is a list of SeriesRow. A pass takes those away as they come, unless it must store its state. */
export function defineHistory<O extends Options, Settings>({
  measure,
  table,
  ...declared
}: HistoryDefinition<O, Settings>): Analysis {
  const analysis = defineAnalysis<O, SeriesRow[], Settings>({
    ...declared,
    perFrame: true,
    start: (): SeriesRow[] => [],
    accumulate(rows, snapshot, settings) {
      rows.push([snapshot.index, snapshot.frame.time, ...measure(snapshot, settings)]);
    },
    merge: (a, b) => a.concat(b),
    finish(rows, settings) {
      const sorted = rows.toSorted(([a], [b]) => a - b);
      const read: History["read"] = (frame, first, out) =>
        out.set(sorted[frame].slice(LEADING + first, LEADING + first + out.length));
      return table({ frames: rows.length, read }, settings);
    },
  });
  return Object.assign(analysis, { tableOfHistory: table });
}

type HistoryAnalysis = Analysis & { tableOfHistory(history: History, settings: unknown): Table };

export class HistoryOnDisk implements History {
  frames = 0;
  private readonly analysis: HistoryAnalysis;
  private readonly file = new ScratchFile();
  private width = 0;

  private constructor(analysis: HistoryAnalysis) {
    this.analysis = analysis;
  }

  /** Undefined unless `defineHistory` made the analysis. */
  static of(analysis: Analysis): HistoryOnDisk | undefined {
    return "tableOfHistory" in analysis ? new HistoryOnDisk(analysis as HistoryAnalysis) : undefined;
  }

  add(row: SeriesRow): void {
    this.width = row.length;
    this.file.append(Float64Array.from(row));
    this.frames += 1;
  }

  read(frame: number, first: number, out: Float64Array): void {
    this.file.read(out, 8 * (frame * this.width + LEADING + first));
  }

  /** Call it once. */
  table(settings: unknown): Table {
    try {
      return this.analysis.tableOfHistory(this, settings);
    } finally {
      this.file.close();
    }
  }
}
