// Umbrella windows, from the series "pull" of dumps.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, UsageError, warn } from "@simpipe/core";
import { noteInput, openTrajectory } from "@simpipe/io";
import { RowGatherer, type Rows } from "../stats/rows.ts";
import { chosenRows } from "../stats/table.ts";

/** Samples of the coordinate under one bias, ½ k (ξ − target)² − constantForce ξ, in the order of time. */
export interface Window {
  readonly file: string;
  readonly springConstant: number;
  readonly target: number;
  readonly constantForce: number;
  /** Of the space in which the coordinate is a distance. */
  readonly dimensions: number;
  /** The bath's, in K, or NaN. */
  readonly targetTemp: number;
  /** The biases of the run's other pulls, as text. */
  readonly others: string;
  readonly samples: number[];
}

export interface WindowChoice {
  readonly pull?: number;
  readonly from?: number;
  readonly to?: number;
}

const BIAS = ["springConstant", "target", "constantForce"] as const;

/** A folder, such as a sweep's, stands for its dumps. */
export function dumpsIn(paths: readonly string[]): string[] {
  const dumps = paths.flatMap((path) => {
    if (path === "-" || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => /\.ndjson(\.gz)?$/.test(name));
    if (names.length > 0) return names.sort().map((name) => join(path, name));
    throw new InputError({ file: path }, "the folder holds no dump", "Run the sweep without --discard-dumps.");
  });
  for (const dump of dumps) noteInput(dump);
  return [...new Set(dumps)];
}

function windowsOf(file: string, rows: Rows, { pull = 0, from, to }: WindowChoice): Window[] {
  const at = (name: string, row: number): number => rows.get(name)?.[row] ?? Number.NaN;
  const biasAt = (row: number): number[] =>
    BIAS.map((name) => (name === "target" && !at("springConstant", row) ? 0 : at(name, row)));
  const inRange = chosenRows(rows, { from, to });
  const others = [...new Set(inRange.filter((row) => at("pull", row) !== pull).map((row) => biasAt(row).join()))].join(
    ";",
  );
  const windows = new Map<string, Window>();
  for (const row of inRange.filter((each) => at("pull", each) === pull && at("speed", each) === 0)) {
    const [springConstant, target, constantForce] = biasAt(row);
    const conditions = {
      springConstant,
      target,
      constantForce,
      dimensions: at("dimensions", row),
      targetTemp: at("targetTemp", row),
    };
    const key = Object.values(conditions).join();
    const window = windows.get(key) ?? { file, ...conditions, others, samples: [] };
    window.samples.push(at("coordinate", row));
    windows.set(key, window);
  }
  if (windows.size > 0) return [...windows.values()];
  const remedy =
    "Check --from, --to and --pull, and that a spring with a speed reaches its target well before the run ends.";
  throw new InputError({ file }, `no row of pull ${pull} has a spring at rest`, remedy);
}

async function readWindows(path: string, choice: WindowChoice): Promise<Window[]> {
  const gatherer = new RowGatherer("pull");
  const trajectory = await openTrajectory([path], { onRows: (series) => gatherer.addRows(series) });
  await gatherer.addAll(trajectory);
  if (gatherer.count > 0) return windowsOf(trajectory.name, gatherer.rows(), choice);
  throw new InputError({ file: trajectory.name }, "it has no series pull", "Run an input that has a pull{} block.");
}

function requireAlike(windows: readonly Window[], key: keyof Window, what: string): void {
  const other = windows.find((window) => !Object.is(window[key], windows[0][key]));
  if (!other) return;
  const where =
    other.file === windows[0].file ? `within ${other.file}` : `between ${windows[0].file} and ${other.file}`;
  throw new UsageError(`the windows differ in ${what}, ${where}`, "Name only the dumps of one profile.");
}

/** In the order of their targets. */
export async function windowsIn(dumps: readonly string[], choice: WindowChoice): Promise<Window[]> {
  const windows: Window[] = [];
  for (const dump of dumps) windows.push(...(await readWindows(dump, choice)));
  requireAlike(windows, "targetTemp", "their temperature");
  requireAlike(windows, "dimensions", "their axes");
  requireAlike(windows, "others", "their other pulls");
  const starts = windows
    .filter(({ samples }) => samples.length > 2)
    .map(({ target, samples }) => [target, ...samples.slice(0, 3)].join());
  if (new Set(starts).size < starts.length) warn("two windows hold the same samples, so the errors are too small.");
  return windows.sort((a, b) => a.target - b.target);
}
