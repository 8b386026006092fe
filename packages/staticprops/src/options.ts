import { type Bounds, numberOption } from "@simpipe/cli";
import { type DataObject, LIMITS, quote, suggest, UsageError } from "@simpipe/core";

export type OptionValue = string | number | boolean | undefined;

/** A flag of an analysis. */
export interface Option<Value extends OptionValue = OptionValue> {
  readonly kind: "number" | "text" | "selection" | "switch";
  readonly describe: string;
  readonly aliases?: readonly string[];
  readonly bounds?: Bounds;
  readonly choices?: readonly string[];
  /** Another flag, whose value stands in before the default does. */
  readonly fallback?: string;
  readonly default: Value;
}

export type Options = Readonly<Record<string, Option>>;
export type ValuesOf<O extends Options> = { readonly [Name in keyof O]: O[Name]["default"] };
export type GivenOptions = Readonly<Record<string, OptionValue>>;

type Details = Pick<Option, "aliases" | "bounds" | "choices" | "fallback">;

/** Declares a flag with a default, or one that may be left out. */
interface Declare<Value extends OptionValue> {
  (describe: string, details: Details & { readonly default: Value }): Option<Value>;
  (describe: string, details?: Details): Option<Value | undefined>;
}

function declarer<Value extends OptionValue>(kind: Option["kind"], bounds?: Bounds): Declare<Value> {
  return (describe: string, details?: Details) => ({ kind, describe, bounds, default: undefined as Value, ...details });
}

export const option = {
  number: declarer<number>("number"),
  /** Above zero. */
  length: declarer<number>("number", { positive: true }),
  /** A number of bins. */
  count: declarer<number>("number", { whole: true, min: 1, max: LIMITS.bins }),
  text: declarer<string>("text"),
  /** Its text, for `Snapshot.select`. It is checked before the work starts. */
  selection: declarer<string>("selection"),
  switch: (describe: string): Option<boolean> => ({ kind: "switch", describe, default: false }),
};

/** The flags that many analyses have. */
export const common = {
  sele1: option.selection("The objects to analyse", { default: "all" }),
  sele2: option.selection("Their partners [default: --sele1]", { fallback: "sele1", default: "all" }),
  length: option.length("The range of distances [default: half the first box's smallest width]", { aliases: ["l"] }),
  nrbins: option.count("Bins of distance", { aliases: ["r"], fallback: "nbins", default: 100 }),
  nbins: option.count("Bins of anything else", { aliases: ["b"], fallback: "nrbins", default: 100 }),
  nanglebins: option.count("Bins of each cosine", { aliases: ["a"], default: 50 }),
  exclude: option.text("Drop the pairs inside one molecule", { choices: ["molecule"] }),
  rcut: option.length("Neighbours lie within this distance [default for --hbond: 3.5]", { aliases: ["c", "OOcut"] }),
};

function checked(name: string, { kind, describe, bounds, choices }: Option, value: OptionValue): OptionValue {
  if (value === undefined) return undefined;
  if (kind === "switch") return Boolean(value);
  const text = String(value);
  if (choices && !choices.includes(text))
    throw new UsageError(`--${name} cannot be ${quote(text)}`, suggest(text, choices));
  try {
    return kind === "number" ? numberOption(name, describe, bounds).coerce(text) : text;
  } catch (error) {
    throw new UsageError((error as Error).message, "See staticprops --help.");
  }
}

/** The value of each of `options`: as given, or its fallback's, or its default. */
export function resolveOptions(options: Options, given: GivenOptions): GivenOptions {
  const values = Object.entries(options).map(([name, each]) => {
    const source = given[name] === undefined ? (each.fallback ?? name) : name;
    return [name, checked(source, each, given[source] ?? each.default)];
  });
  return Object.fromEntries(values);
}

/** Every name under which a value reaches one of `options`. */
export function namesRead(options: Options): string[] {
  return Object.entries(options).flatMap(([name, { fallback }]) => (fallback ? [name, fallback] : [name]));
}

/** The settings that fit in a table's notes. */
export function simpleSettings(settings: DataObject): Record<string, string | number | boolean> {
  const simple = Object.entries(settings).filter(
    ([, value]) => value !== false && value != null && typeof value !== "object",
  );
  return Object.fromEntries(simple) as Record<string, string | number | boolean>;
}
