import { type Options, type Summary, sameName, tryNumber, type Units, unitOf } from "@simpipe/core";
import type { Table, TableColumn } from "@simpipe/tables";
import { MAIN_STATS } from "../stats/table.ts";
import type { Axis } from "./grid.ts";
import type { Job } from "./jobs.ts";

const MOST_PLOTTED = 4;

export interface Row {
  readonly job: Job;
  readonly status: string;
  readonly summary?: Summary;
}

/** Numbers if all the values are, with gaps where there is none, and otherwise text. */
function columnOf(name: string, values: readonly (Summary[string] | undefined)[], unit?: string): TableColumn {
  const isNumeric = values.every((value) => typeof (value ?? 0) === "number");
  return {
    name,
    unit: isNumeric ? unit : undefined,
    values: isNumeric ? values.map((value) => Number(value ?? Number.NaN)) : values.map((value) => String(value ?? "")),
  };
}

/** A row for each run: its point, its status, its summary and its dump. */
export function tableOf(
  input: string,
  axes: readonly Axis[],
  rows: readonly Row[],
  { keywords, units }: { keywords: Options; units: Units },
): Table {
  const swept = axes.map(({ key, values }, axis) => {
    const isNumeric = values.every((value) => tryNumber(value) !== undefined);
    const texts = rows.map(({ job }) => job.point[axis].value);
    const [, keyword] = Object.entries(keywords).find(([name]) => sameName(name, key)) ?? [];
    return columnOf(key, isNumeric ? texts.map(tryNumber) : texts, keyword?.unit);
  });
  const names = new Set(rows.flatMap(({ summary }) => Object.keys(summary ?? {})));
  for (const taken of ["status", "dump", ...axes.map(({ key }) => key)]) names.delete(taken);
  const main = [...MAIN_STATS.values()].flatMap(({ columns }) => columns).filter((name) => names.has(name));
  return {
    title: "Sweep",
    axes: 0,
    columns: [
      ...swept,
      { name: "status", values: rows.map(({ status }) => status) },
      ...[...names].map((name) =>
        columnOf(
          name,
          rows.map(({ summary }) => summary?.[name]),
          unitOf(units, name),
        ),
      ),
      { name: "dump", values: rows.map(({ job }) => job.dump) },
    ],
    plotted: main.length ? main : [...names].slice(0, MOST_PLOTTED),
    notes: { input },
    figure: { isScatter: true },
  };
}

/** The keys along which no result changes. */
export function idleKeys(axes: readonly Axis[], rows: readonly Row[]): string[] {
  const finished = rows.filter(({ summary }) => summary);
  const isIdle = (_: Axis, axis: number): boolean => {
    const others = ({ job }: Row): string => JSON.stringify(job.point.toSpliced(axis, 1));
    const groups = new Set(finished.map(others)).size;
    const outcomes = new Set(finished.map((row) => others(row) + JSON.stringify(row.summary))).size;
    return finished.length > groups && outcomes === groups;
  };
  return axes.filter(isIdle).map(({ key }) => key);
}
