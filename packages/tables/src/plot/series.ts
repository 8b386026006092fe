import { plottedColumns } from "../cells.ts";
import type { Table, TableColumn } from "../table.ts";
import { numbersOf, spanOf } from "./panel.ts";

export interface Series {
  readonly column: TableColumn;
  readonly y: Float64Array;
  readonly error?: Float64Array;
}

/** A curve that would fill less than this share of a panel's height looks flat there. */
const LEAST_SHARE = 0.08;
const MOST_PANELS = 6;
/** More stretches than a plot has pixels across. */
const STRETCHES = 1500;

function seriesOf(table: Table): Series[] {
  return plottedColumns(table).map((column) => {
    const error = table.columns.find(({ errorOf }) => errorOf === column.name);
    return { column, y: numbersOf(column.values), error: error && numbersOf(error.values) };
  });
}

function shareUnit(panel: readonly Series[]): boolean {
  return panel.every(({ column }) => column.unit === panel[0].column.unit);
}

function shareScale(panel: readonly Series[]): boolean {
  const spans = panel.map(({ y }) => spanOf(y));
  const [least, most] = spanOf(spans.flat());
  return shareUnit(panel) && spans.every(([low, high]) => high - low >= LEAST_SHARE * (most - least));
}

function grouped(all: readonly Series[], fitTogether: (panel: readonly Series[]) => boolean): Series[][] {
  const panels: Series[][] = [];
  for (const series of all) {
    const panel = panels.find((each) => fitTogether([...each, series]));
    if (panel) panel.push(series);
    else panels.push([series]);
  }
  return panels;
}

/** Curves share a panel if they share a unit, and, while there is room for more panels, if none would look flat. */
export function panelsOf(table: Table): Series[][] {
  const all = seriesOf(table);
  // Its columns are unlike results, even where they share a unit or have none.
  if (table.figure?.isScatter) return all.map((series) => [series]);
  if (table.figure?.ordinate) return grouped(all, shareUnit);
  const byScale = grouped(all, shareScale);
  return byScale.length <= MOST_PANELS ? byScale : grouped(all, shareUnit);
}

/** The rows to draw: of a long series, the lowest and the highest of each short stretch, so that no spike is lost. */
export function thinnedRows(y: Float64Array): number[] {
  const length = Math.ceil(y.length / STRETCHES);
  const rows = new Set(y.length ? [0, y.length - 1] : []);
  for (let first = 0; first < y.length; first += length) {
    let lowest = first;
    let highest = first;
    for (let row = first; row < Math.min(y.length, first + length); row++) {
      if (y[row] < y[lowest] || Number.isNaN(y[lowest])) lowest = row;
      if (y[row] > y[highest] || Number.isNaN(y[highest])) highest = row;
    }
    rows.add(lowest).add(highest);
  }
  return [...rows].filter((row) => Number.isFinite(y[row])).sort((a, b) => a - b);
}
