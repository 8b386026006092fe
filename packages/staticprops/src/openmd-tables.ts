// From our tables to those in OpenMD's files.
import { warn } from "@simpipe/core";
import type { Table, TableColumn } from "@simpipe/tables";

export function valuesNamed({ columns }: Table, name: string): Float64Array {
  return Float64Array.from(columns.find((column) => column.name === name)?.values as ArrayLike<number>);
}

/** OpenMD writes 0 for a bin that has no value. */
export function zeroFilled(table: Table): Table {
  const filled = ({ name }: TableColumn): Float64Array =>
    valuesNamed(table, name).map((value) => (Number.isNaN(value) ? 0 : value));
  return { ...table, columns: table.columns.map((column) => ({ ...column, values: filled(column) })) };
}

/** Without the rows whose second column has no value. */
export function withoutEmptyRows(table: Table): Table {
  const values = valuesNamed(table, table.columns[1].name);
  const kept = ({ name }: TableColumn): Float64Array =>
    valuesNamed(table, name).filter((_, row) => !Number.isNaN(values[row]));
  return { ...table, columns: table.columns.map((column) => ({ ...column, values: kept(column) })) };
}

/** These columns, with their error bars if there are any. */
export function onlyColumns(table: Table, ...names: readonly string[]): Table {
  return { ...table, columns: table.columns.filter(({ name, errorOf }) => names.includes(errorOf ?? name)) };
}

/** The column `name` with a line for each bin of all axes but the last. With `labelled`, a line starts with its first coordinate. */
export function spreadAcross(table: Table, name: string, labelled: boolean): Table {
  const [down, across] = [table.columns[0], table.columns[table.axes - 1]];
  const width = new Set(valuesNamed(table, across.name)).size;
  const every = (values: Float64Array, first: number): Float64Array => values.filter((_, row) => row % width === first);
  const values = valuesNamed(table, name);
  const spread = Array.from({ length: width }, (_, k) => ({
    name: `${name}(${across.name}=${Number(Number(across.values[k]).toPrecision(6))})`,
    values: every(values, k),
  }));
  const labels = labelled ? [{ ...down, values: every(valuesNamed(table, down.name), 0) }] : [];
  return zeroFilled({ ...table, axes: 1, columns: [...labels, ...spread] });
}

/** For each bin, 1 if this frame gives it a mean and 0 if it is empty. */
export function occupancyOf(means: Float64Array): Float64Array {
  return means.map((value) => Number(!Number.isNaN(value)));
}

export function occupancyColumn(values: Float64Array): TableColumn {
  return { name: "occupied", label: "share of frames with an object", values };
}

/** OpenMD averages these over all frames, with 0 for a frame in which the bin is empty. Drops the column `occupied`. */
export function overAllFrames(table: Table): Table {
  const occupied = valuesNamed(table, "occupied");
  const partly = occupied.filter((share) => share > 0 && share < 1).length;
  if (partly > 0) {
    warn(
      `${partly} of ${occupied.length} bins are empty in some frames, which count as 0 in OpenMD's file. -o x.csv leaves those frames out.`,
    );
  }
  const columns = table.columns
    .filter(({ name, errorOf }) => (errorOf ?? name) !== "occupied")
    .map((column, k) => {
      if (k < table.axes) return column;
      return { ...column, values: valuesNamed(table, column.name).map((value, bin) => value * occupied[bin]) };
    });
  return zeroFilled({ ...table, columns });
}
