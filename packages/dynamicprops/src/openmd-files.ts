// How OpenMD's files lay out what our tables hold.
import type { Table, TableColumn } from "@simpipe/tables";

function columnNamed({ columns }: Table, name: string): TableColumn {
  return columns.find((column) => column.name === name) as TableColumn;
}

/** The time and these columns. */
export function keepColumns(table: Table, names: readonly string[]): Table {
  return { ...table, columns: [table.columns[0], ...names.map((name) => columnNamed(table, name))] };
}

/** The time and one column, which goes from the unit `from` to `to` if it is in that. */
export function inUnit(
  table: Table,
  name: string,
  { from, to, factor }: { from: string; to: string; factor: number },
): Table {
  const column = columnNamed(table, name);
  if (column.unit !== from) return keepColumns(table, [name]);
  const values = (column.values as Float64Array).map((value) => factor * value);
  return { ...table, title: `${table.title}, in ${to}`, columns: [table.columns[0], { name, values }] };
}

/** A line for each lag, and on it these columns for one bin after another. `empty` stands where a bin has no pairs. */
export function binsAcross(table: Table, names: readonly string[], empty = 0): Table {
  const [time] = table.columns;
  const bins = (time.values as Float64Array).lastIndexOf(0) + 1;
  const ofBin = ({ values }: TableColumn, bin: number): Float64Array =>
    new Float64Array(values.length / bins).map((_, lag) => values[bins * lag + bin] as number);
  const columns = Array.from({ length: bins }, (_, bin) =>
    names.map((name) => ({
      name: `${name}[${bin}]`,
      values: ofBin(columnNamed(table, name), bin).map((value) => (Number.isNaN(value) ? empty : value)),
    })),
  );
  return { ...table, axes: 1, columns: [{ ...time, values: ofBin(time, 0) }, ...columns.flat()] };
}

/** Such lines for one column after another, with & between the blocks. */
export function blocksAcross(table: Table, names: readonly string[]): string {
  const blocks = names.map((name) => {
    const { columns } = binsAcross(table, [name]);
    const lines = Array.from(columns[0].values as Float64Array, (_, lag) =>
      columns.map(({ values }) => values[lag]).join("\t"),
    );
    return `#time\t${name} in each slab\n${lines.join("\n")}\n`;
  });
  return `# ${table.title}\n${blocks.join("&\n")}`;
}
