// Reads a run's stats once, a stretch at a time, into the sums of the properties.
import { isDeepStrictEqual } from "node:util";
import { type Frame, type Header, InputError, type Series, type Trajectory, warn } from "@simpipe/core";
import { isInRange, withoutRepeats } from "@simpipe/io";
import { conditionsOf } from "../../models/md/conditions.ts";
import { RowGatherer, type Rows } from "../rows.ts";
import type { PropertyOptions } from "./options.ts";
import type { Property } from "./property.ts";
import { runOf } from "./run.ts";
import { PropertySeries } from "./series.ts";

const ROWS_AT_ONCE = 4096;
/** Rows are even if their spacing is the interval to within this share of it. */
const SLACK = 0.01;

/** The rows that were used, in the run's unit of time. */
export interface Timing {
  readonly start: number;
  readonly interval: number;
  readonly unit: string;
  readonly secondsPerUnit: number;
}

function medianInterval(times: readonly number[]): number {
  const gaps = times.slice(1).map((time, k) => time - times[k]);
  return gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
}

export class PropertyReader {
  private gatherer = new RowGatherer();
  private readonly properties: readonly Property[];
  private readonly options: PropertyOptions;
  private source?: Omit<Trajectory, "frames">;
  private firstFrame?: Frame;
  private rows: Rows = new Map();
  private series?: PropertySeries[];
  private start?: number;
  private interval = Number.NaN;
  /** Even rows so far, of which --step keeps some. */
  private count = 0;
  private lastTime = Number.NaN;
  private repeats = 0;
  /** The rows to come belong to a run under other conditions than those that were used. */
  private hasChanged = false;

  constructor(properties: readonly Property[], options: PropertyOptions) {
    this.properties = properties;
    this.options = options;
  }

  /** For the rows that go ahead of their frame. */
  addRows(series: Series | undefined): void {
    this.gatherer.addRows(series);
    this.drainIfFull();
  }

  /** That of a later file, or of a run that was continued, perhaps with other keywords. */
  addHeader(header: Header): void {
    const { source, firstFrame } = this;
    if (!source || !firstFrame) return;
    this.use(this.gatherer.rows());
    this.gatherer = new RowGatherer();
    if (this.series) {
      this.hasChanged ||= !isDeepStrictEqual(conditionsOf(header, firstFrame), this.series[0].run.conditions);
    } else {
      this.source = { ...source, header };
      this.firstFrame = undefined;
    }
  }

  async read(trajectory: Trajectory): Promise<{ series: PropertySeries[]; timing: Timing }> {
    this.source = trajectory;
    for await (const frame of withoutRepeats(trajectory)) {
      this.firstFrame ??= frame;
      this.gatherer.addFrame(frame);
      this.drainIfFull();
    }
    this.use(this.gatherer.rows());
    const { series, start, interval, repeats } = this;
    if (!series || start === undefined) {
      const remedy = "Check --from and --to, or run with a shorter statusTime.";
      throw new InputError({ file: trajectory.name }, "fewer than two rows of stats are left", remedy);
    }
    if (repeats) warn(`${repeats} rows go back in time, as where a killed run was continued. They were left out.`);
    for (const { correlator } of series) correlator.finish();
    this.rows = new Map([["time", [1]]]);
    const secondsPerUnit = series[0].run.stat("time")(0);
    const { step = 1 } = this.options;
    return { series, timing: { start, interval: interval * step, unit: trajectory.header.units.time, secondsPerUnit } };
  }

  private drainIfFull(): void {
    if (this.firstFrame && this.gatherer.count > ROWS_AT_ONCE) this.use(this.gatherer.takeEarlierRows());
  }

  private use(rows: Rows): void {
    const times = rows.get("time") as number[];
    const chosen = [...times.keys()].filter((row) => isInRange(times[row], this.options));
    this.rows = rows;
    if (!this.series) {
      if (chosen.length < 2) return;
      const run = runOf(this.source as Trajectory, this.firstFrame, () => this.rows, this.options);
      this.series = this.properties.map((property) => new PropertySeries(run, property));
      this.interval = medianInterval(chosen.map((row) => times[row]));
    }
    for (const row of chosen) {
      if (!this.isNext(times[row], times[row + 1])) continue;
      if (this.hasChanged) {
        const problem = `after time ${this.lastTime} the run goes on in another ensemble, or with other targets or forces`;
        const remedy = `Choose one part, with --to ${this.lastTime} or --from ${this.lastTime}.`;
        throw new InputError({ file: this.source?.name ?? "" }, problem, remedy);
      }
      this.start ??= times[row];
      this.lastTime = times[row];
      if (this.count++ % (this.options.step ?? 1) !== 0) continue;
      for (const series of this.series) series.add(row, times[row]);
    }
  }

  /** A run may begin, stop or end between two regular rows. Such a row is passed over. */
  private isNext(time: number, following: number): boolean {
    const { interval } = this;
    if (this.start === undefined) return Math.abs((following - time) / interval - 1) < SLACK;
    const gap = (time - this.lastTime) / interval;
    if (gap < -SLACK) this.repeats += 1;
    if (gap < 1 + SLACK) return gap > 1 - SLACK;
    const problem = `its rows of stats are ${interval} apart, but time ${time} follows ${this.lastTime}`;
    throw new InputError({ file: this.source?.name ?? "" }, problem, "Keep to an even stretch, with --from or --to.");
  }
}
