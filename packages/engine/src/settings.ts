// A model declares its keywords once, in a table that drives parsing, `--set`, the checks and the messages.
import {
  InputError,
  type Place,
  parseFlag,
  parseInteger,
  parseNumber,
  quote,
  sameName,
  suggest,
  UsageError,
} from "@simpipe/core";

/** `key = text`, from an input file or from `--set`. */
export interface Assignment {
  readonly key: string;
  readonly text: string;
  readonly place: Place;
}

export interface Setting<T> {
  readonly summary: string;
  readonly unit?: string;
  readonly fallback: T;
  parse(assignment: Assignment): T;
}

export type SettingsTable = Readonly<Record<string, Setting<unknown>>>;
export type SettingsOf<Table extends SettingsTable> = { readonly [Key in keyof Table]: Table[Key]["fallback"] };

export interface NumberRules {
  readonly unit?: string;
  readonly whole?: boolean;
  /** Zero and below are refused. */
  readonly positive?: boolean;
  readonly min?: number;
  readonly max?: number;
}

export function numberSetting<Fallback extends number | undefined>(
  summary: string,
  fallback: Fallback,
  { unit, whole, positive, min = -Infinity, max = Infinity }: NumberRules = {},
): Setting<number | Fallback> {
  const parse = ({ key, text, place }: Assignment): number => {
    const value = (whole ? parseInteger : parseNumber)(text, place, key);
    const broken =
      positive && value <= 0 ? "above 0" : value < min ? `at least ${min}` : value > max && `at most ${max}`;
    if (!broken) return value;
    throw new InputError(place, `${key} is ${text}`, `It must be ${broken}${unit ? ` (in ${unit})` : ""}.`);
  };
  return { summary, unit, fallback, parse };
}

export function flagSetting<Fallback extends boolean | undefined>(
  summary: string,
  fallback: Fallback,
): Setting<boolean | Fallback> {
  return { summary, fallback, parse: ({ key, text, place }) => parseFlag(text, place, key) };
}

export function textSetting<Fallback extends string | undefined>(
  summary: string,
  fallback: Fallback,
): Setting<string | Fallback> {
  return { summary, fallback, parse: ({ text }) => text };
}

/** One of `choices`, in any letter case. */
export function choiceSetting<const Choice extends string, Fallback extends NoInfer<Choice> | undefined>(
  summary: string,
  fallback: Fallback,
  choices: readonly Choice[],
): Setting<Choice | Fallback> {
  const parse = ({ key, text, place }: Assignment): Choice => {
    const choice = choices.find((each) => sameName(each, text));
    if (choice !== undefined) return choice;
    throw new InputError(place, `${key} cannot be ${quote(text)}`, suggest(text, choices));
  };
  return { summary, fallback, parse };
}

export interface ResolvedSettings<Table extends SettingsTable> {
  readonly values: SettingsOf<Table>;
  /** Where each key that was given stands, for later messages about it. */
  readonly places: Partial<Readonly<Record<keyof Table, Place>>>;
}

/** Later assignments win. Keys match in any letter case, where that is not ambiguous. */
export function resolveSettings<Table extends SettingsTable>(
  table: Table,
  assignments: readonly Assignment[],
): ResolvedSettings<Table> {
  const keys = Object.keys(table);
  const values = Object.fromEntries(keys.map((key) => [key, table[key].fallback]));
  const places: Record<string, Place> = {};
  for (const assignment of assignments) {
    const { key: given, place } = assignment;
    const matches = keys.includes(given) ? [given] : keys.filter((key) => sameName(key, given));
    if (matches.length !== 1) throw new InputError(place, `unknown keyword ${quote(given)}`, suggest(given, keys));
    values[matches[0]] = table[matches[0]].parse(assignment);
    places[matches[0]] = place;
  }
  return { values, places } as ResolvedSettings<Table>;
}

/** The argument of `--set`. */
export function parseOverride(argument: string): Assignment {
  const [, key, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(argument) ?? [];
  if (!key) throw new UsageError(`--set ${argument} gives no value`, "Write --set key=value.");
  return { key, text: value.trim().replace(/^"(.*)"$/s, "$1"), place: { file: `--set ${argument}` } };
}
