import type { Frame, Series, Trajectory } from "@simpipe/core";
import { withoutRepeats } from "@simpipe/io";

/** Columns of equal length, by name. NaN where a row lacks a value. */
export type Rows = Map<string, number[]>;

function fillUp(column: number[], length: number): number[] {
  while (column.length < length) column.push(Number.NaN);
  return column;
}

/** Gathers the rows of one series, from frames and from the lines that go ahead of them. */
export class RowGatherer {
  readonly name: string;
  /** The names of all the series that have been seen. */
  readonly series = new Set(["stats"]);
  private readonly times: number[] = [];
  private readonly columns: Rows = new Map([["time", this.times]]);
  /** Those after these came ahead of a frame that has yet to follow. */
  private framed = 0;
  /** The last row is that of a frame at which a signal stopped the run, between two regular ones. */
  private endsInStop = false;

  constructor(name = "stats") {
    this.name = name;
  }

  get count(): number {
    return this.times.length;
  }

  addRows(series: Series = {}): void {
    for (const name of Object.keys(series)) this.series.add(name);
    const table = series[this.name];
    if (!table?.time?.length) return;
    this.dropStop();
    this.dropUnframedAfter(table.time[0]);
    const first = this.count;
    for (const [column, values] of Object.entries(table)) {
      for (const [k, value] of values.entries()) this.put(column, first + k, value ?? Number.NaN);
    }
  }

  /** A frame's own stats complete the series' row of the same time. Where it has no such series, they are a row. */
  addFrame({ time, step, stats, series, end, offSchedule }: Frame): void {
    this.dropStop();
    this.addRows(series);
    const hasRows = this.count > this.framed;
    if (this.name === "stats" && (!hasRows || this.times.at(-1) === time)) {
      const row = this.count - Number(hasRows);
      for (const [name, value] of Object.entries({ time, step, ...stats })) this.put(name, row, value);
      this.endsInStop = !hasRows && end === "interrupted" && offSchedule === true;
    }
    this.framed = this.count;
  }

  /** Frames and the rows ahead of them must come in the order of their file. */
  async addAll(trajectory: Trajectory): Promise<void> {
    for await (const frame of withoutRepeats(trajectory)) this.addFrame(frame);
  }

  rows(): Rows {
    const rows: Rows = new Map([...this.columns].map(([name, column]) => [name, fillUp(column, this.count)]));
    // Steps known only at the frames would make a column of gaps.
    if (rows.get("step")?.some(Number.isNaN)) rows.delete("step");
    return rows;
  }

  /** Hands over and forgets all rows but the last, which a frame may yet complete. */
  takeEarlierRows(): Rows {
    const taken = this.count - 1;
    const filled = [...this.columns].map(([name, column]) => [name, fillUp(column, taken + 1)] as const);
    this.framed = Math.max(0, this.framed - taken);
    return new Map(filled.map(([name, column]) => [name, column.splice(0, taken)]));
  }

  /** A run that was killed between two frames and then continued reports those rows again. */
  private dropUnframedAfter(time: number): void {
    if (this.count === this.framed || time >= (this.times.at(-1) as number)) return;
    this.cutTo(this.times.findIndex((each, row) => row >= this.framed && each >= time));
  }

  private dropStop(): void {
    if (this.endsInStop) this.cutTo(this.count - 1);
    this.endsInStop = false;
  }

  private cutTo(length: number): void {
    for (const column of this.columns.values()) column.length = Math.min(column.length, length);
    this.framed = Math.min(this.framed, length);
  }

  private put(name: string, row: number, value: number): void {
    const column = fillUp(this.columns.get(name) ?? [], row);
    column[row] = value;
    this.columns.set(name, column);
  }
}
