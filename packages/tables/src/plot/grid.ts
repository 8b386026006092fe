import { plottedColumns, rowCount } from "../cells.ts";
import type { Table, TableColumn } from "../table.ts";
import { displayNumber } from "../text.ts";
import { numbersOf } from "./panel.ts";

/** Finer bins are averaged: a heat map could not show them, and each costs an element of the SVG. */
const MOST_CELLS_ALONG = 160;

export interface GridAxis {
  readonly column: TableColumn;
  /** One more than there are cells. */
  readonly edges: readonly number[];
}

/** Values over two axes, with the second running fastest. NaN where there is none. */
export interface Grid {
  readonly across: GridAxis;
  readonly up: GridAxis;
  readonly shown: TableColumn;
  readonly values: Float64Array;
  /** Which slice of a table with three axes this is. */
  readonly slice?: string;
}

function distinct(values: Float64Array): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Edges lie halfway between centres. `cellOfRow` gives each row's cell. */
function axisOf(column: TableColumn): GridAxis & { cellOfRow: Float64Array } {
  const values = numbersOf(column.values);
  const centres = distinct(values);
  const last = centres.length - 1;
  const edge = (k: number): number => {
    if (k > 0 && k <= last) return (centres[k - 1] + centres[k]) / 2;
    if (last === 0) return centres[0] + k - 0.5;
    return k === 0 ? 2 * centres[0] - edge(1) : 2 * centres[last] - edge(last);
  };
  const merged = Math.ceil(centres.length / MOST_CELLS_ALONG);
  const length = Math.ceil(centres.length / merged) + 1;
  const edges = Array.from({ length }, (_, cell) => edge(Math.min(cell * merged, centres.length)));
  const cells = new Map(centres.map((centre, k) => [centre, Math.floor(k / merged)]));
  return { column, edges, cellOfRow: values.map((value) => cells.get(value) ?? 0) };
}

/** The layer in the middle of an axis, or the two either side of it. */
function middleSlice(column: TableColumn): { holds(row: number): boolean; description: string } {
  const centres = distinct(numbersOf(column.values));
  const below = centres[(centres.length - 1) >> 1];
  const above = centres[centres.length >> 1];
  const places = [...new Set([below, above])].map((place) => displayNumber(place, 4)).join(" and ");
  return {
    holds: (row) => column.values[row] === below || column.values[row] === above,
    description: `${column.label ?? column.name} = ${places} ${column.unit ?? ""}`.trim(),
  };
}

/** Of three axes the first and the last are kept: for g(x, y, z) that plane holds the object's own axis. */
export function gridOf(table: Table): Grid {
  const across = axisOf(table.columns[0]);
  const up = axisOf(table.columns[table.axes - 1]);
  const slice = table.axes === 3 ? middleSlice(table.columns[1]) : undefined;
  const [shown] = plottedColumns(table);
  const height = up.edges.length - 1;
  const sums = new Float64Array((across.edges.length - 1) * height);
  const counts = new Float64Array(sums.length);
  for (let row = 0; row < rowCount(table); row++) {
    const value = Number(shown.values[row]);
    if (!Number.isFinite(value) || slice?.holds(row) === false) continue;
    const cell = across.cellOfRow[row] * height + up.cellOfRow[row];
    sums[cell] += value;
    counts[cell]++;
  }
  return { across, up, shown, values: sums.map((sum, cell) => sum / counts[cell]), slice: slice?.description };
}
