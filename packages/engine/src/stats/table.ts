import { basename } from "node:path";
import {
  blockError,
  type Header,
  InputError,
  mean,
  type Summary,
  suggest,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
import { type FrameRange, isInRange } from "@simpipe/io";
import { type Table, type TableColumn, withError } from "@simpipe/tables";
import { equilibrationOf, LEAST_FOR_EQUILIBRATION, RELAXING_STATS } from "./equilibration.ts";
import { RowGatherer, type Rows } from "./rows.ts";

/** The range applies to the table's rows, which may lie closer than the frames. */
export interface StatsOptions extends FrameRange {
  /** Absent: "stats". */
  readonly series?: string;
  /** Absent: the model's usual abscissa. */
  readonly x?: string;
  /** Absent: the table has all columns, and the plot and the means have the model's main ones. */
  readonly columns?: readonly string[];
  /** Keeps the rows in which these columns have these values. */
  readonly where?: Readonly<Record<string, number>>;
  /** For the errors of the means. */
  readonly blocks?: number;
}

export const MAIN_STATS: ReadonlyMap<string, { readonly x: string; readonly columns: readonly string[] }> = new Map([
  ["md", { x: "time", columns: ["totalEnergy", "potentialEnergy", "kineticEnergy", "temperature", "pressure"] }],
  ["actin", { x: "time", columns: ["beadSpeed"] }],
  ["network", { x: "strain", columns: ["pullingForce"] }],
  ["potts", { x: "time", columns: ["energy", "heterotypicBoundary"] }],
]);

/** A network pulls its plate down, so plateForceY is negative. A force-strain curve shows the force that holds it. */
const NEGATED_STATS: ReadonlyMap<string, string> = new Map([["pullingForce", "plateForceY"]]);

function columnNamed(rows: Rows, name: string): number[] {
  const column = rows.get(name);
  if (column) return column;
  throw new UsageError(`there is no column "${name}"`, suggest(name, rows.keys()));
}

export function chosenRows(rows: Rows, { from, to, step = 1, where = {} }: StatsOptions): number[] {
  const times = columnNamed(rows, "time");
  const conditions = Object.entries(where).map(([name, value]) => ({ column: columnNamed(rows, name), value }));
  const isChosen = (row: number): boolean =>
    isInRange(times[row], { from, to }) && conditions.every(({ column, value }) => column[row] === value);
  return [...times.keys()].filter(isChosen).filter((_, n) => n % step === 0);
}

function describeColumn({ units }: Header, name: string): Omit<TableColumn, "values"> {
  const negated = NEGATED_STATS.get(name);
  const stored = negated ?? name;
  return { name, label: negated && `−${negated}`, unit: Object.hasOwn(units, stored) ? units[stored] : undefined };
}

/** The error to two digits, and the mean to the same place. */
export function meanWithError(values: ArrayLike<number>, blocks?: number): string {
  const known = Float64Array.from(values).filter(Number.isFinite);
  if (known.length === 0) return "none";
  return withError(mean(known), blockError(known, blocks));
}

function rowsOf(gatherer: RowGatherer, file: string): Rows {
  const { name, series } = gatherer;
  const rows = gatherer.rows();
  if (!series.has(name)) throw new UsageError(`there is no series "${name}"`, suggest(name, series));
  for (const [derived, stored] of NEGATED_STATS) {
    // Unlike −value, this leaves no negative zero.
    const values = rows.get(stored)?.map((value) => 0 - value);
    if (values) rows.set(derived, values);
  }
  if ([...rows.keys()].some((column) => column !== "time" && column !== "step")) return rows;
  const remedy = "Only NDJSON dumps carry them. For an OpenMD .dump, give the .stat file beside it.";
  throw new InputError({ file }, "it holds no stats", remedy);
}

/** Chance alone lowers the squared error of a mean by a few per cent. */
const LEAST_GAIN = 0.05;

/** The means include all the chosen rows, so the user is told which to leave out. */
function equilibrationNote(rows: Rows, chosen: readonly number[], unit = ""): Summary {
  const watched = RELAXING_STATS.filter((name) => rows.has(name)).map((name) => columnNamed(rows, name));
  if (chosen.length < LEAST_FOR_EQUILIBRATION || watched.length === 0) return {};
  const series = watched.map((column) => chosen.map((row) => column[row]));
  const { first, isSettled } = equilibrationOf(series, LEAST_GAIN);
  if (!isSettled) return { equilibration: "not over after half of these rows" };
  const time = Number(columnNamed(rows, "time")[chosen[first]].toPrecision(12));
  return { equilibration: first ? `ends at ${time} ${unit}; --from ${time} leaves it out` : "none is seen" };
}

/** The table of the rows so far. The notes give the mean of each plotted column, with its error. */
export function tableOfRows(
  gatherer: RowGatherer,
  { header, name }: Omit<Trajectory, "frames">,
  options: StatsOptions,
): Table {
  const { series = "stats", blocks } = options;
  const rows = rowsOf(gatherer, name);
  const usual = series === "stats" ? MAIN_STATS.get(header.model) : undefined;
  const x = options.x ?? (usual && rows.has(usual.x) ? usual.x : "time");
  const others = [...rows.keys()].filter((column) => column !== x);
  const main = others.filter((column) => usual?.columns.includes(column));
  const measured = others.filter((column) => !["time", "step", ...Object.keys(options.where ?? {})].includes(column));
  const plotted = [...new Set(options.columns ?? (main.length ? main : measured))];
  const chosen = chosenRows(rows, options);
  if (chosen.length === 0) throw new InputError({ file: name }, "no row is left", "Check --from, --to and --where.");

  const columns = [...new Set([x, ...plotted, ...(options.columns ? [] : others)])].map((column) => {
    const values = columnNamed(rows, column);
    return { ...describeColumn(header, column), values: chosen.map((row) => values[row]) };
  });
  const means = columns
    .filter((column) => plotted.includes(column.name))
    .map(({ name: column, unit = "", values }) => [
      `mean ${column}`,
      `${meanWithError(values, blocks)} ${unit}`.trim(),
    ]);
  const isDynamics = header.model === "md" && series === "stats" && header.units.time !== "iterations";
  const settling = isDynamics ? equilibrationNote(rows, chosen, header.units.time) : {};
  const title = name === "stdin" ? `${header.model} ${series}` : `${basename(name)}: ${series}`;
  return {
    title,
    axes: 1,
    columns,
    plotted,
    notes: { rows: chosen.length, ...Object.fromEntries(means), ...settling },
  };
}

/** A trajectory's stats, or another of its series. */
export async function statsTable(trajectory: Trajectory, options: StatsOptions = {}): Promise<Table> {
  const gatherer = new RowGatherer(options.series);
  await gatherer.addAll(trajectory);
  return tableOfRows(gatherer, trajectory, options);
}
