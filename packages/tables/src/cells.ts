import type { Table, TableColumn } from "./table.ts";

export type Cell = number | string;

const ROWS_PER_PIECE = 4096;

export function rowCount({ columns }: Table): number {
  return columns[0]?.values.length ?? 0;
}

/** Twelve significant digits: far more than any result has, yet 0.1 × 3 reads 0.3. */
export function tidy(cell: Cell): Cell {
  return typeof cell === "string" || Number.isInteger(cell) ? cell : Number(cell.toPrecision(12));
}

/** The rows, a few thousand at a time. */
export function* rowPieces(table: Table): Generator<Cell[][]> {
  const count = rowCount(table);
  for (let first = 0; first < count; first += ROWS_PER_PIECE) {
    const length = Math.min(ROWS_PER_PIECE, count - first);
    yield Array.from({ length }, (_, row) => table.columns.map(({ values }) => tidy(values[first + row])));
  }
}

/** Such as "r (Å)". */
export function labelWithUnit({ name, label = name, unit }: Omit<TableColumn, "values">): string {
  return unit ? `${label} (${unit})` : label;
}

/** The columns that a plot, or OpenMD's matrix, shows. */
export function plottedColumns({ columns, axes, plotted }: Table): TableColumn[] {
  if (!plotted) return columns.slice(axes, axes + 1);
  return plotted.flatMap((name) => columns.filter((column) => column.name === name));
}

/** Each note as "name: value". */
export function noteLines({ notes }: Table, digits: number): string[] {
  return Object.entries(notes).map(([name, value]) => {
    const isRounded = typeof value === "number" && !Number.isInteger(value);
    return `${name}: ${isRounded ? Number(value.toPrecision(digits)) : (value ?? "none")}`;
  });
}
