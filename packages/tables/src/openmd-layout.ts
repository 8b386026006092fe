import { version } from "@simpipe/host";
import { type Cell, labelWithUnit, noteLines, plottedColumns, rowCount, rowPieces, tidy } from "./cells.ts";
import type { Table } from "./table.ts";

function comment(text: string): string {
  return `# ${text.replace(/[\r\n]+/g, " ")}\n`;
}

function line(cells: readonly Cell[]): string {
  return `${cells.map((cell) => String(cell).replace(/\s/g, "_")).join("\t")}\n`;
}

/** A line for each bin of the first axis, and on it a value for each bin of the second. */
function* matrix(table: Table): Generator<string> {
  const [down, across] = table.columns;
  const [shown] = plottedColumns(table);
  const count = rowCount(table);
  let width = 1;
  while (width < count && down.values[width] === down.values[0]) width++;
  const span = ({ values }: typeof down): string => `from ${tidy(values[0])} to ${tidy(values[count - 1])}`;
  yield comment(`${labelWithUnit(shown)}; lines: ${labelWithUnit(down)} ${span(down)}`);
  yield comment(`columns: ${labelWithUnit(across)} ${span(across)}`);
  for (let first = 0; first < count; first += width) {
    yield line(Array.from({ length: width }, (_, i) => tidy(shown.values[first + i])));
  }
}

export function notesAsComments(table: Table): string {
  return noteLines(table, 12).map(comment).join("");
}

/** Comment lines, then tab-separated columns, or a matrix for a table with two axes. */
export async function* encodeOpenmdLayout(table: Table, withHeading = true): AsyncGenerator<string> {
  if (withHeading) yield comment(table.title) + comment(`simpipe ${version()}`) + notesAsComments(table);
  if (table.axes === 2 && rowCount(table) > 0) return yield* matrix(table);
  if (withHeading) yield `#${line(table.columns.map(({ name }) => name))}`;
  for (const rows of rowPieces(table)) yield rows.map(line).join("");
}
