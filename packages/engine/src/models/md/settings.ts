// The settings of a molecular run, and the keywords that belong to no one module.
import { InputError, type Options, option, type Place, type ValuesOf } from "@simpipe/core";
import { type Assignment, type ResolvedSettings, resolveSettings } from "../../settings.ts";

export const DURATION = { unit: "fs", bounds: { min: 0 } } as const;
export const TIME_SCALE = { unit: "fs", bounds: { positive: true } } as const;
export const INDEX = { bounds: { whole: true, min: 0 } } as const;

export const RUN_KEYWORDS = {
  density: option.number("Builds the starting state, where the input has none", {
    unit: "g/cm³",
    bounds: { positive: true },
  }),
  usePeriodicBoundaryConditions: option.boolean("Whether the box repeats", { default: true }),
  seed: option.number("Of all random numbers", { ...INDEX, default: 1 }),
  ensemble: option.text("The integrator; needed unless the input is minimized"),
  dt: option.number("The time step", TIME_SCALE),
  runTime: option.number("The time at which the run ends; --steps replaces it", DURATION),
  sampleTime: option.number("Time between frames; by default runTime", DURATION),
  statusTime: option.number("Time between rows of energies; by default sampleTime", DURATION),
  outputForceVector: option.switch("Add forces and torques to each frame"),
  useInitialTime: option.switch("Start at the snapshot's time, and not at 0"),
  targetTemp: option.number("The bath's temperature", { unit: "K", bounds: { min: 0 } }),
  privilegedAxis: option.choice("The normal of a slab or interface", ["x", "y", "z"], { default: "z" }),
} as const;

/** The keywords of an input or of one block. `place` is where a missing one belongs. */
export interface Section<Table extends Options> extends ResolvedSettings<Table> {
  readonly table: Table;
  readonly place: Place;
}

/** As a module with these keywords sees them. */
export interface Settings<Own extends Options = typeof RUN_KEYWORDS> extends Section<Own & typeof RUN_KEYWORDS> {
  /** By the blocks' name, in the input's order. */
  readonly blocks: Readonly<Record<string, readonly Section<Options>[]>>;
  /** The keywords whose values have been looked at. Any other has had no effect. */
  readonly used: Set<string>;
}

export function sectionOf<Table extends Options>(
  table: Table,
  keywords: readonly Assignment[],
  place: Place,
): Section<Table> {
  return { ...resolveSettings(table, keywords), table, place };
}

/** How a front end works out a keyword from those that were given, as for a default of its own. */
export type Derivations<Table extends Options> = {
  readonly [Key in keyof Table]?: (given: ValuesOf<Table>) => ValuesOf<Table>[Key];
};

/** The same section, which notes the keywords whose values are looked at. A value is derived only then. */
export function watchedSection<Table extends Options>(
  section: Section<Table>,
  derivations: Derivations<Table> = {},
): Section<Table> & Pick<Settings, "used"> {
  const used = new Set<string>();
  const watched = (read: (key: string) => unknown): ValuesOf<Table> => {
    const getters = Object.keys(section.table).map((key) => [key, { get: () => read(key) }]);
    return Object.defineProperties({}, Object.fromEntries(getters)) as ValuesOf<Table>;
  };
  const given = watched((key) => {
    used.add(key);
    return section.values[key];
  });
  const values = watched((key) => (derivations[key] ? derivations[key](given) : given[key]));
  return { ...section, values, used };
}

export function settingsOf<Table extends Options & typeof RUN_KEYWORDS>(
  section: Section<Table>,
  blocks: Settings["blocks"],
  derivations: Derivations<Table> = {},
): Settings<Table> {
  return { ...watchedSection(section, derivations), blocks } as Settings<Table>;
}

/** The blocks of one name, which the module that asks has declared with this table. */
export function blocksOf<Table extends Options>(
  { blocks }: Pick<Settings, "blocks">,
  name: string,
  _table: Table,
): readonly Section<Table>[] {
  return (blocks[name] ?? []) as readonly Section<Table>[];
}

/** Where a keyword stands, or else the input or block that lacks it. */
export function placeOf<Table extends Options>({ places, place }: Section<Table>, key: keyof Table): Place {
  return places[key] ?? place;
}

/** The value of a keyword that `user`, such as "NVT", cannot do without. */
export function required<Table extends Options, Key extends keyof Table & string>(
  { table, values, place }: Section<Table>,
  key: Key,
  user: string,
): NonNullable<ValuesOf<Table>[Key]> {
  const value = values[key];
  if (value !== undefined && value !== null) return value;
  const { unit } = table[key];
  throw new InputError(
    place,
    `${user} needs ${key}, which is not set`,
    `Add ${key} = …;${unit ? ` (in ${unit})` : ""}`,
  );
}
