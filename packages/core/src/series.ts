import type { Series } from "./frame.ts";

export type Row = Readonly<Record<string, number>>;

/** The number of values in all tables. */
export function seriesSize(series: Series = {}): number {
  let size = 0;
  for (const table of Object.values(series)) for (const column of Object.values(table)) size += column.length;
  return size;
}

/** Collects the rows that are reported between two frames. */
export class SeriesBuffer {
  private tables = new Map<string, Map<string, number[]>>();

  get size(): number {
    let size = 0;
    for (const table of this.tables.values()) for (const column of table.values()) size += column.length;
    return size;
  }

  add(name: string, time: number, rows: readonly Row[]): void {
    for (const row of rows) {
      const length = this.rowCount(name);
      this.column(name, "time", length).push(time);
      for (const column in row) this.column(name, column, length).push(row[column]);
    }
  }

  addAll(series: Series = {}): void {
    for (const [name, table] of Object.entries(series)) {
      const length = this.rowCount(name);
      for (const [heading, values] of Object.entries(table)) {
        const column = this.column(name, heading, length);
        for (const value of values) column.push(value);
      }
    }
  }

  /** Undefined if there is no row. */
  take(): Series | undefined {
    if (this.tables.size === 0) return undefined;
    const filled = [...this.tables].map(([name, table]) => {
      const columns = [...table.keys()].map((heading) => [heading, this.column(name, heading, this.rowCount(name))]);
      return [name, Object.fromEntries(columns)];
    });
    this.tables = new Map();
    return Object.fromEntries(filled);
  }

  private rowCount(name: string): number {
    return this.tables.get(name)?.get("time")?.length ?? 0;
  }

  /** With NaN for the earlier rows, up to `length`, that lacked it. */
  private column(name: string, heading: string, length: number): number[] {
    const table = this.tables.get(name) ?? new Map<string, number[]>();
    this.tables.set(name, table);
    const column = table.get(heading) ?? [];
    table.set(heading, column);
    while (column.length < length) column.push(Number.NaN);
    return column;
  }
}
