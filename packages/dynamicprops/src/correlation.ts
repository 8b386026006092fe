import type { Declaration, Snapshot } from "@simpipe/analysis";
import type { DataObject, Options, Summary, Units, ValuesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import type { MotionOptions } from "./motion/options.ts";
import type { Recipe } from "./recipe.ts";

/** A value for each lag, or for each lag and bin with the bins fastest. */
export interface Means {
  /** One for each curve. NaN where no object lasts. */
  readonly means: readonly Float64Array[];
  /** How many pairs of times they are over. */
  readonly pairs: Float64Array;
}

/** The means over objects and time origins. */
export interface Curves extends Means {
  readonly interval: number;
  readonly frames: number;
  readonly units: Units;
  /** Of the model. */
  readonly dimensions: number;
  readonly time: Float64Array;
  /** The same over each of several separate groups of molecules. */
  readonly groups: readonly Means[];
}

/** The selections, which every correlation has. */
export interface Selections {
  readonly sele1: string;
  readonly sele2?: string;
}

/** A time correlation. It joins the list in correlations/index.ts, which drives the flags and `--help`. */
export interface Correlation<O extends Options = Options, Settled = DataObject> extends Declaration<O> {
  /** Those of its options that change only the table, so that `--merge` may give them anew. */
  readonly tableOptions?: readonly string[];
  /** It gives `--sele2` a meaning of its own. Otherwise that selects the objects at the later time. */
  readonly readsSele2?: boolean;
  /** Where threads can import a program's own correlation from. */
  readonly module?: string;
  /** What it takes from the first frame, as plain data. */
  settle?(options: ValuesOf<NoInfer<O>> & Selections, first: Snapshot): Settled;
  recipe(settings: ValuesOf<O> & Selections & Settled): Recipe;
  table(curves: Curves, settings: ValuesOf<O> & Selections & Settled): Table;
  /** What follows from the curves, such as a diffusion constant. */
  results?(curves: Curves, settings: ValuesOf<O> & Selections & Settled): Summary;
}

/** A correlation's options, its selections, and what it has settled. */
export type Settings = DataObject & Selections & MotionOptions;

/** Checks a correlation against its own options, and forgets their types so that it can join the list. */
export function declareCorrelation<O extends Options, Settled = object>(
  correlation: Correlation<O, Settled>,
): Correlation {
  return correlation as unknown as Correlation;
}
