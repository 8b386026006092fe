import type { Declaration } from "@simpipe/analysis";
import type { Frame, Options, StuntDoubles, Summary, ValuesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";

/** The means over objects and time origins: for each channel, a value for each lag from 0. NaN where no object lasts. */
export interface Curves {
  readonly interval: number;
  readonly frames: number;
  readonly units: Readonly<Record<string, string>>;
  /** Of the model. */
  readonly dimensions: number;
  readonly time: Float64Array;
  readonly means: readonly Float64Array[];
  /** The same over each of several separate groups of molecules. */
  readonly groups: readonly { readonly means: readonly Float64Array[]; readonly pairs: Float64Array }[];
}

/** Writes a function of two times as a scalar product of numbers that each depend on one. */
export interface Expansion {
  /** How many curves there are. */
  readonly channels: number;
  /** How many numbers stand for an object at one time, in each channel. */
  readonly features: number;
  /** From `width` values a frame to `features` a frame. */
  expand(values: Float64Array, channel: number): Float64Array;
  /** The same for the later time, in a correlation ⟨a(0)·b(t)⟩ of two observables. Absent: b is a. */
  expandLater?(values: Float64Array, channel: number): Float64Array;
}

/** A time correlation. It joins the list in correlations/index.ts, which drives the flags and `--help`. */
export interface Correlation<O extends Options = Options> extends Declaration<O> {
  /** Those of its options that change only the table, so that `--merge` may give them anew. */
  readonly tableOptions?: readonly string[];
  /** Objects that lack this are left out. */
  readonly needs?: { readonly what: string; has(all: StuntDoubles, index: number, frame: Frame): boolean };
  /** How many values are kept for an object in a frame. */
  readonly width: number;
  /** The selected objects together have one set of values, such as their total dipole. */
  readonly isCollective?: boolean;
  values(all: StuntDoubles, frame: Frame, indices: Int32Array): Float64Array;
  /** The values are positions, which are unwrapped, and the mean is of |a(t) − a(0)|² in place of a(0)·a(t). */
  readonly displacement?: boolean;
  /** The values are a position or a velocity, and its options include `MOTION_OPTIONS`. */
  readonly isMotion?: boolean;
  /** Absent: the values are multiplied as they are. */
  expansion?(options: ValuesOf<O>): Expansion;
  table(curves: Curves, options: ValuesOf<O>): Table;
  /** What follows from the curves, such as a diffusion constant. */
  results?(curves: Curves, options: ValuesOf<O>): Summary;
}

/** Checks a correlation against its own options, and forgets their types so that it can join the list. */
export function defineCorrelation<O extends Options>(correlation: Correlation<O>): Correlation {
  return correlation as Correlation;
}

/** A table with a row for each lag. */
export function lagTable(
  title: string,
  { time, means, units }: Curves,
  columns: readonly { name: string; label: string; unit?: string }[],
  notes: Table["notes"] = {},
): Table {
  const curves = columns.map((column, channel) => ({ ...column, values: means[channel] }));
  const plotted = columns.map(({ name }) => name);
  return { title, axes: 1, columns: [{ name: "time", unit: units.time, values: time }, ...curves], plotted, notes };
}
