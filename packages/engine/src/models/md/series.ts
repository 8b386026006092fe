import type { World } from "@simpipe/compute";
import type { Frame } from "@simpipe/core";
import { gatherByRank } from "./system/columns.ts";

export type Row = Readonly<Record<string, number>>;

/** Collects the rows that are reported between two frames. */
export class Series {
  private tables: Record<string, Record<string, number[]>> = {};

  add(name: string, time: number, rows: readonly Row[]): void {
    for (const row of rows) {
      this.tables[name] ??= Object.fromEntries(["time", ...Object.keys(row)].map((column) => [column, []]));
      const table = this.tables[name];
      table.time.push(time);
      for (const column in row) table[column].push(row[column]);
    }
  }

  take(): Frame["series"] {
    const { tables } = this;
    this.tables = {};
    return Object.keys(tables).length ? tables : undefined;
  }
}

/** Every rank's rows, on rank 0. `own` holds this rank's, one after another. */
export function gatherRows(world: World, columns: readonly string[], own: readonly number[]): Row[] {
  const values = gatherByRank(world, Float64Array.from(own)).flatMap((part) => [...part]);
  return Array.from({ length: values.length / columns.length }, (_, row) =>
    Object.fromEntries(columns.map((name, k) => [name, values[row * columns.length + k]])),
  );
}
