import type { Data, DataObject, Header, Options, ValuesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import type { Declaration } from "../family.ts";
import type { Snapshot } from "../snapshot.ts";

/** What `finish` knows of the trajectory, which may be long gone when partial results are merged. */
export type Description = Pick<Header, "model" | "units" | "dimensions">;

/**
 * An analysis. Its settings and its state are plain data (numbers, arrays, typed arrays, objects), so that frames can be
 * spread over threads, ranks and shards. One state sees any subset of the frames; `Snapshot.index` gives their order.
 */
export interface Analysis<O extends Options = Options, Settings = DataObject, State = Data> extends Declaration<O> {
  /** Its table has a row for each frame, and so no error bars. */
  readonly perFrame?: boolean;
  /**
   * The URL of a module that exports this analysis, usually `import.meta.url`. A function cannot be sent to a thread,
   * so each worker imports that module. Absent: the analysis runs on the reading thread.
   */
  readonly module?: string;
  /**
   * Checks the options and fills in the defaults that the first frame gives (without a box, the first with
   * objects). Absent: the options are the settings.
   */
  settle?(options: ValuesOf<O>, first: Snapshot): Settings | Promise<Settings>;
  start(settings: Settings): State;
  accumulate(state: State, snapshot: Snapshot, settings: Settings): void;
  /** The state of both sets of frames. It may reuse `a`. `addStates` serves for sums and lists. */
  merge(a: State, b: State): State;
  /**
   * Leaves the state as it is. Text and numbers among the settings are added to the table's notes. For the block of an
   * error bar, `whole` is the state of all frames.
   */
  finish(state: State, settings: Settings, trajectory: Description, whole?: State): Table | Promise<Table>;
}

/** Checks an analysis's types against each other, and forgets them so that it can join the registry. */
export function defineAnalysis<O extends Options, State, Settings = ValuesOf<O>>(
  analysis: Analysis<O, Settings, State>,
): Analysis {
  return analysis as unknown as Analysis;
}

function addValues(a: unknown, b: unknown): unknown {
  if (typeof a === "number") return a + (b as number);
  if (a instanceof Float64Array) return a.map((value, i) => value + (b as Float64Array)[i]);
  if (Array.isArray(a)) return a.concat(b);
  const other = b as Record<string, unknown>;
  return Object.fromEntries(Object.entries(a as object).map(([key, value]) => [key, addValues(value, other[key])]));
}

/** Member by member: numbers and Float64Arrays add up, and plain arrays are joined. */
export function addStates<State>(a: State, b: State): State {
  return addValues(a, b) as State;
}
