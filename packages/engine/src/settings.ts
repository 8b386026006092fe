// A model declares its keywords once, in a table that drives parsing, `--set`, the checks and the messages.
import {
  describePlace,
  InputError,
  type Options,
  type Place,
  parseOption,
  quote,
  sameName,
  suggest,
  UsageError,
  type ValuesOf,
  warn,
} from "@simpipe/core";

/** `key = text`, from an input file or from `--set`. */
export interface Assignment {
  readonly key: string;
  readonly text: string;
  readonly place: Place;
  /** From --allow-idle: if it has no effect, it gets a warning and is not refused. */
  readonly mayBeIdle?: boolean;
}

export interface ResolvedSettings<Table extends Options> {
  readonly values: ValuesOf<Table>;
  /** Where each key that was given stands, for later messages about it. */
  readonly places: Partial<Readonly<Record<keyof Table, Place>>>;
}

/** Later assignments win. Keys match in any letter case, where that is not ambiguous. */
export function resolveSettings<Table extends Options>(
  table: Table,
  assignments: readonly Assignment[],
): ResolvedSettings<Table> {
  const keys = Object.keys(table);
  const values = Object.fromEntries(keys.map((key) => [key, table[key].default]));
  const places: Record<string, Place> = {};
  for (const assignment of assignments) {
    const { key: given, place } = assignment;
    const matches = keys.includes(given) ? [given] : keys.filter((key) => sameName(key, given));
    if (matches.length !== 1) throw new InputError(place, `unknown keyword ${quote(given)}`, suggest(given, keys));
    values[matches[0]] = parseOption(table[matches[0]], assignment.text, given, place);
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

export interface IdleReasons {
  why?(key: string): string | undefined;
  /** The run is what the keyword asks for anyway, as with a method for charges in a system that has none. */
  isMoot?(key: string): boolean;
}

/** A keyword that --set gives has its effect or is refused. A run that draws no random number is right for any seed. */
export function refuseIdle(
  overrides: readonly Assignment[],
  isIdle: (key: string) => boolean,
  { why, isMoot }: IdleReasons = {},
): void {
  for (const { key, place, mayBeIdle } of overrides.filter((override) => isIdle(override.key))) {
    const reason = why?.(key);
    const problem = `${key} has no effect on this run${reason ? `. ${reason}` : ""}`;
    if (mayBeIdle || sameName(key, "seed") || isMoot?.(key)) warn(`${describePlace(place)}: ${problem}.`);
    else throw new InputError(place, problem, "Leave it out, or add --allow-idle to run all the same.");
  }
}

/** `isUsed` says, for each keyword that only some runs need, whether this one does. */
export function idleAmong(isUsed: Readonly<Record<string, unknown>>): (key: string) => boolean {
  return (given) => Object.entries(isUsed).some(([key, used]) => sameName(key, given) && !used);
}
