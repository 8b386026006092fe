import type { Frame, Trajectory } from "@simpipe/core";

/** Columns of equal length, by name. NaN where a row lacks a value. */
export type Rows = Map<string, number[]>;

export interface Gathered {
  readonly rows: Rows;
  /** The names of all the series that the trajectory holds. */
  readonly series: Set<string>;
}

function fillUp(column: number[], length: number): number[] {
  while (column.length < length) column.push(Number.NaN);
  return column;
}

function put(rows: Rows, name: string, row: number, value: number): void {
  const column = fillUp(rows.get(name) ?? [], row);
  column[row] = value;
  rows.set(name, column);
}

/** A frame's own stats complete the series' row of the same time. Where it has no such series, they are a row. */
function addFrameStats(rows: Rows, { time, step, stats, series }: Frame): void {
  const times = rows.get("time") as number[];
  const hasSeries = Boolean(series?.stats?.time?.length);
  if (hasSeries && times.at(-1) !== time) return;
  const row = times.length - Number(hasSeries);
  for (const [name, value] of Object.entries({ time, step, ...stats })) put(rows, name, row, value);
}

/** The rows of one series over the whole trajectory. */
export async function gatherRows({ frames }: Trajectory, name: string): Promise<Gathered> {
  const times: number[] = [];
  const rows: Rows = new Map([["time", times]]);
  const series = new Set(["stats"]);
  for await (const frame of frames) {
    const first = times.length;
    for (const [each, table] of Object.entries(frame.series ?? {})) {
      series.add(each);
      if (each !== name) continue;
      for (const [column, values] of Object.entries(table)) {
        for (const [k, value] of values.entries()) put(rows, column, first + k, value ?? Number.NaN);
      }
    }
    if (name === "stats") addFrameStats(rows, frame);
  }
  for (const column of rows.values()) fillUp(column, times.length);
  // Steps known only at the frames would make a column of gaps.
  if (rows.get("step")?.some(Number.isNaN)) rows.delete("step");
  return { rows, series };
}
