// What colour each cell and each site has. One palette serves all the frames of a film.
import {
  type Column,
  compileSelection,
  type Frame,
  objectCount,
  quote,
  type Selection,
  suggest,
  UsageError,
} from "@simpipe/core";
import { FIELD_PREFIX } from "@simpipe/io";
import {
  type Color,
  type ColorScale,
  categoryColor,
  colorScale,
  emptyRange,
  type Key,
  type ValueRange,
  widenRange,
} from "../../draw/index.ts";
import type { FrameSource, ViewSettings } from "../../view.ts";

/** In place of a colour: the cell is not selected, or this is the medium. */
export const HIDDEN = -1;

export interface Palette {
  readonly keys: readonly Key[];
  /** The field that shows in the medium, or with `overCells` at every site. */
  readonly field?: { readonly name: string; readonly scale: ColorScale; readonly overCells: boolean };
  /** By owner, as the lattice numbers them. */
  cellColors(frame: Frame): Int32Array;
}

const NOT_VALUES = ["position", "links", "lattice", "latticeRuns"];
const KINDS = ["type", "id", "cluster"];

function fieldNames({ columns }: Frame): string[] {
  return Object.keys(columns).flatMap((name) =>
    name.startsWith(FIELD_PREFIX) ? [name.slice(FIELD_PREFIX.length)] : [],
  );
}

function chosen(flag: string, name: string, choices: readonly string[]): string {
  if (choices.includes(name)) return name;
  throw new UsageError(`--${flag} cannot be ${quote(name)}`, suggest(name, choices));
}

/** The types of the selected cells, and the ranges of the columns that get a colour bar. */
async function survey(
  source: FrameSource,
  selection: Selection,
  columns: readonly string[],
): Promise<[number[], ValueRange[]]> {
  const types = new Set<number>();
  const ranges = columns.map(emptyRange);
  for await (const frame of source.frames()) {
    for (const row of selection.select(frame)) types.add(frame.columns.type?.[row] ?? 0);
    for (const [i, name] of columns.entries()) widenRange(ranges[i], frame.columns[name] ?? []);
  }
  return [[...types].sort((a, b) => a - b), ranges];
}

/** `backdrop` names the field for the medium: by default the first, and for "none" none. */
export async function paletteFor(source: FrameSource, settings: ViewSettings, backdrop?: string): Promise<Palette> {
  const { header, first } = source;
  const fields = fieldNames(first);
  const values = Object.keys(first.columns).filter(
    (name) => !NOT_VALUES.includes(name) && !name.startsWith(FIELD_PREFIX),
  );
  const by = chosen("color", settings.color ?? "type", [...values, ...fields]);
  const overCells = !values.includes(by);
  const field = overCells ? by : chosen("field", backdrop ?? fields[0] ?? "none", [...fields, "none"]);
  const isValue = !overCells && !KINDS.includes(by);
  const selection = compileSelection(settings.selection ?? "all", header, { file: "--selection" });
  const [types, [cellRange, fieldRange]] = await survey(source, selection, [by, FIELD_PREFIX + field]);
  // The user's range and map go to the cells' colour bar if there is one, and the field behind it is then grey.
  const cellScale = colorScale(cellRange, settings);
  const fieldScale = isValue ? colorScale(fieldRange, {}, "grey") : colorScale(fieldRange, settings);
  const colorOf = (value: number): Color =>
    isValue ? cellScale.colorOf(value) : categoryColor(Math.max(0, value - 1));

  const entries = types.map((type) => ({ name: header.topology.atomTypes[type].name, color: colorOf(type) }));
  const hasField = fields.includes(field);
  return {
    keys: [
      ...(by === "type" && entries.length ? [{ entries }] : []),
      ...(isValue ? [{ title: by, scale: cellScale }] : []),
      ...(hasField ? [{ title: field, scale: fieldScale }] : []),
    ],
    field: hasField ? { name: field, scale: fieldScale, overCells } : undefined,
    cellColors(frame) {
      const column: Column | undefined = frame.columns[overCells ? "type" : by];
      const colors = new Int32Array(objectCount(frame) + 1).fill(HIDDEN);
      for (const row of selection.select(frame)) colors[row + 1] = colorOf(column?.[row] ?? Number.NaN);
      return colors;
    },
  };
}
