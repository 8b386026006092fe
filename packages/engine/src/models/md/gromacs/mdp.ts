// The settings of an .mdp and of --set, checked and sorted by what becomes of them.
import {
  describePlace,
  InputError,
  type Options,
  type Place,
  quote,
  suggest,
  type ValuesOf,
  warn,
} from "@simpipe/core";
import { plainName } from "@simpipe/io";
import { type Assignment, resolveSettings } from "../../../settings.ts";
import { MDP_OPTIONS } from "./options.ts";
import {
  DEPENDENT_OPTIONS,
  DEPENDENT_PATTERN,
  IDLE_VALUE,
  REFUSED_OPTIONS,
  REFUSED_VALUES,
  TUNING_OPTIONS,
  UNWRITTEN_OPTIONS,
} from "./passive-options.ts";
import { unsupported } from "./system.ts";

export type MdpName = keyof typeof MDP_OPTIONS;
export type MdpValues = ValuesOf<typeof MDP_OPTIONS>;

const TABLE: Options = MDP_OPTIONS;
const SPELLINGS = new Map(
  [
    ...[Object.keys(REFUSED_OPTIONS), Object.keys(UNWRITTEN_OPTIONS), TUNING_OPTIONS, DEPENDENT_OPTIONS]
      .flat()
      .map((name) => [name, name]),
    ...Object.entries(TABLE).flatMap(([name, { aliases = [] }]) => [name, ...aliases].map((each) => [each, name])),
  ].map(([given, name]) => [plainName(given), name]),
);

/** The usual spelling of an option, or undefined if GROMACS has none of that name. */
export function optionNamed(key: string): string | undefined {
  return SPELLINGS.get(plainName(key)) ?? (DEPENDENT_PATTERN.test(plainName(key)) ? key : undefined);
}

/** `others` are further names that may have been meant. */
export function unknownOption({ key, place }: Assignment, others: readonly string[] = []): InputError {
  return new InputError(
    place,
    `unknown option ${quote(key)}`,
    suggest(key, [...Object.keys(TABLE), ...SPELLINGS.values(), ...others]),
  );
}

export function whyPassive(name: string): string | undefined {
  return TUNING_OPTIONS.includes(name) ? "It tunes GROMACS's own algorithm" : undefined;
}

function checkPassive({ key, text, place }: Assignment): void {
  const value = REFUSED_VALUES.find(([name, pattern]) => name === key && pattern.test(text));
  if (value) throw unsupported(place, `${key} = ${text}`, value[2]);
  if (Object.hasOwn(REFUSED_OPTIONS, key) && !IDLE_VALUE.test(text))
    throw unsupported(place, `${key} = ${text}`, REFUSED_OPTIONS[key]);
  if (Object.hasOwn(UNWRITTEN_OPTIONS, key) && !/^(system)?$/i.test(text)) {
    warn(`${describePlace(place)}: ${key} is ignored: ${UNWRITTEN_OPTIONS[key]}.`);
  }
}

export class Mdp {
  /** The options whose values have been looked at. Any other has had no effect. */
  readonly used = new Set<string>();
  readonly place: Place;
  private readonly values: MdpValues;
  private readonly places: Partial<Record<MdpName, Place>>;

  /** Later assignments win. */
  constructor(assignments: readonly Assignment[], file: string) {
    const latest = new Map<string, Assignment>();
    for (const assignment of assignments) {
      const key = optionNamed(assignment.key);
      if (key === undefined) throw unknownOption(assignment);
      latest.set(key, { ...assignment, key });
    }
    for (const assignment of latest.values()) checkPassive(assignment);
    const active = [...latest.values()]
      .filter(({ key, text }) => Object.hasOwn(TABLE, key) && text !== "")
      .map((each) => ({
        ...each,
        text: TABLE[each.key].choices?.find((choice) => plainName(choice) === plainName(each.text)) ?? each.text,
      }));
    const { values, places } = resolveSettings(MDP_OPTIONS, active);
    this.values = values;
    this.places = places;
    this.place = { file };
  }

  get<Name extends MdpName>(name: Name): MdpValues[Name] {
    this.used.add(name);
    return this.values[name];
  }

  placeOf(name: MdpName): Place {
    return this.places[name] ?? this.place;
  }

  refusal(name: MdpName, problem: string, remedy: string): InputError {
    return new InputError(this.placeOf(name), problem, remedy);
  }

  /** A list that must have `count` entries, one for each of `what`. */
  list<Name extends MdpName>(name: Name, count: number, what: string): MdpValues[Name] {
    const { length } = this.get(name) as readonly unknown[];
    if (length === count) return this.get(name);
    throw this.refusal(
      name,
      `${name} has ${length} ${length === 1 ? "value" : "values"}`,
      `Give ${count}, for ${what}.`,
    );
  }

  /** One of the engine's keywords, which messages trace back to the option that it comes `from`. */
  keyword(key: string, value: string | number | boolean, from: MdpName): Assignment {
    return { key, text: String(value), place: this.placeOf(from) };
  }
}
