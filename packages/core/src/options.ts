// The one way to declare something that a user can set: a flag, a keyword of an input, or an option of the library.
import { InputError, type Place, quote, UsageError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import { parseFlag, parseNumber, tryFlag, tryNumber } from "./numbers.ts";
import { sameName, suggest } from "./suggest.ts";

export interface Bounds {
  readonly whole?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Zero and below are refused. */
  readonly positive?: boolean;
}

export interface Option<Value = unknown> {
  /** A list is a text that may be given many times. An object can come only from a program. */
  readonly kind: "number" | "text" | "selection" | "switch" | "list" | "object";
  readonly describe: string;
  readonly aliases?: readonly string[];
  readonly bounds?: Bounds;
  /** They match in any letter case. */
  readonly choices?: readonly string[];
  readonly unit?: string;
  /** Another option, whose value stands in before the default does. */
  readonly fallback?: string;
  /** Flags that may not be given with it, and one that must. */
  readonly conflicts?: readonly string[];
  readonly needs?: string;
  /** Left out of --help. */
  readonly hidden?: boolean;
  readonly default: Value;
  /** Makes the value from text of a form of its own, or throws. */
  parse?(text: string, name: string, place?: Place): Value;
}

export type Options = Readonly<Record<string, Option>>;
export type ValuesOf<O extends Options> = { readonly [Name in keyof O]: O[Name]["default"] };

type Details = Omit<Option, "kind" | "describe" | "default" | "parse">;

/** Declares an option with a default, or one that may be left out. */
interface Declare<Value> {
  (describe: string, details: Details & { readonly default: Value }): Option<Value>;
  (describe: string, details?: Details & { readonly default?: Value }): Option<Value | undefined>;
}

function declarer<Value>(kind: Option["kind"], bounds?: Bounds): Declare<Value> {
  return (describe: string, details?: Details) => ({ kind, describe, bounds, default: undefined as Value, ...details });
}

function choice<const Choice extends string>(
  describe: string,
  choices: readonly Choice[],
  details: Details & { readonly default: NoInfer<Choice> },
): Option<Choice>;
function choice<const Choice extends string>(
  describe: string,
  choices: readonly Choice[],
  details?: Details,
): Option<Choice | undefined>;
function choice(describe: string, choices: readonly string[], details?: Details): Option {
  return { kind: "text", describe, choices, default: undefined, ...details };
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
  /** Off unless it is given. */
  switch: (describe: string): Option<boolean> => ({ kind: "switch", describe, default: false }),
  /** On, off, or without a default, neither. */
  boolean: declarer<boolean>("switch"),
  choice,
  list: declarer<readonly string[]>("list"),
};

/** An option whose text has a form of its own. `parse` gives undefined for text that is not as `wanted`. */
export function parsedOption<Value>(
  describe: string,
  wanted: string,
  parse: (text: string) => Value | undefined,
): Option<Value | undefined> {
  return {
    kind: "text",
    describe,
    default: undefined,
    parse(text, name, place) {
      const value = parse(text);
      if (value === undefined) throw refusal(name, quote(text), wanted, place);
      return value;
    },
  };
}

/** An option that only a program can give, such as a signal. */
export function objectOption<Value>(wanted: string, fits: (value: unknown) => boolean): Option<Value | undefined> {
  const declared: ObjectOption<Value> = { kind: "object", describe: wanted, default: undefined, fits };
  return declared;
}

interface ObjectOption<Value> extends Option<Value | undefined> {
  fits(value: unknown): boolean;
}

/** With a place it is a keyword of an input, and otherwise a flag or an argument. */
function refusal(name: string, given: string, wanted: string, place?: Place): Error {
  if (place) return new InputError(place, `${name} is ${given}`, `It must be ${wanted}.`);
  return new UsageError(`${name} must be ${wanted}, not ${given}`, "Correct it, or leave it out.");
}

function isWithin(value: number, { whole, positive, min = -Infinity, max = Infinity }: Bounds): boolean {
  return value >= min && value <= max && (!positive || value > 0) && (!whole || Number.isSafeInteger(value));
}

function describeBounds({ whole, positive, min = -Infinity, max = Infinity }: Bounds, unit?: string): string {
  const range = [positive && "above 0", min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`];
  const words = [whole ? "a whole number" : "a number", range.filter(Boolean).join(" and "), unit && `(in ${unit})`];
  return words.filter(Boolean).join(" ");
}

function numberFrom({ bounds = {}, unit }: Option, text: string, name: string, place?: Place): number {
  const value = place ? parseNumber(text, place, name) : tryNumber(text);
  if (value !== undefined && isWithin(value, bounds)) return value;
  throw refusal(name, place ? text : quote(text), describeBounds(bounds, unit), place);
}

function switchFrom(text: string, name: string, place?: Place): boolean {
  const value = place ? parseFlag(text, place, name) : tryFlag(text);
  if (value === undefined) throw refusal(name, quote(text), "true or false");
  return value;
}

function choiceFrom(choices: readonly string[], text: string, name: string, place?: Place): string {
  const chosen = choices.includes(text) ? text : choices.find((each) => sameName(each, text));
  if (chosen !== undefined) return chosen;
  const problem = `${name} cannot be ${quote(text)}`;
  throw place
    ? new InputError(place, problem, suggest(text, choices))
    : new UsageError(problem, suggest(text, choices));
}

/** The value that `text` stands for. `name` is as the user wrote it, and `place` is where, if that was in an input. */
export function parseOption<Value>(declared: Option<Value>, text: string, name: string, place?: Place): Value {
  if (declared.parse) return declared.parse(text, name, place);
  if (declared.choices) return choiceFrom(declared.choices, text, name, place) as Value;
  if (declared.kind === "number") return numberFrom(declared, text, name, place) as Value;
  return (declared.kind === "switch" ? switchFrom(text, name, place) : text) as Value;
}

function checkedValue(declared: Option, value: unknown, name: string): unknown {
  const shown = typeof value === "string" ? quote(value) : String(JSON.stringify(value));
  if (declared.kind === "object") {
    if ((declared as ObjectOption<unknown>).fits(value)) return value;
    throw refusal(name, shown, declared.describe);
  }
  if (declared.kind === "list") {
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
    throw refusal(name, shown, "a list of texts");
  }
  // For a program, Infinity is the natural way to lift a bound.
  const isInfinite = value === Infinity || value === -Infinity;
  if (declared.kind === "number" && isInfinite && isWithin(value, declared.bounds ?? {})) return value;
  if (typeof value === "object" || typeof value === "function") throw refusal(name, shown, `a ${declared.kind}`);
  return parseOption(declared, String(value), name);
}

/** What a program has given the function `receiver`, once every name and value is found to fit `options`. */
export function checkedOptions<Given extends object>(options: Options, given: Given, receiver: string): Given {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new UsageError(`the options of ${receiver} are not an object`, "Write them as in { name: value }.");
  }
  const present = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  const checked = present.map(([name, value]) => {
    if (Object.hasOwn(options, name)) return [name, checkedValue(options[name], value, `${name} of ${receiver}`)];
    throw new UsageError(`${receiver} has no option ${quote(name)}`, suggest(name, Object.keys(options)));
  });
  return Object.fromEntries(checked);
}

/** The value of each of `options`: as given, or its fallback's, or its default. Values may be text that is yet to be parsed. */
export function withDefaults(options: Options, given: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const values = Object.entries(options).map(([name, each]) => {
    const source = given[name] === undefined ? (each.fallback ?? name) : name;
    const value = given[source] ?? each.default;
    return [name, value === undefined ? undefined : checkedValue(each, value, `--${source}`)];
  });
  return Object.fromEntries(values);
}

/** Every name under which a value reaches one of `options`. */
export function namesRead(options: Options): string[] {
  return Object.entries(options).flatMap(([name, { fallback }]) => (fallback ? [name, fallback] : [name]));
}
