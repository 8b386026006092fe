import { findNamed, InputError, listNames, nearestName, quote } from "@simpipe/core";
import type { PottsDocument } from "@simpipe/io";
import type { Assignment } from "../../../settings.ts";
import { readAlgorithm } from "../modules/boundary-walker.ts";
import { MODULES, type Module } from "../modules/index.ts";
import { readStatistics } from "../modules/statistics.ts";
import type { Rules } from "../rules.ts";
import { ParameterRegistry } from "./parameter-registry.ts";
import { readAmplitudes, readPotts, readTypes } from "./potts-element.ts";
import { type Reading, Section } from "./section.ts";
import { unreadParts } from "./unread.ts";

export interface ReadModel {
  readonly rules: Rules;
  readonly registry: ParameterRegistry;
  /** About what the XML has and the model does not use. */
  readonly warnings: readonly string[];
  /** What could change the result and is not read. A new run is refused for it; a dump goes on as it began. */
  readonly unread: readonly InputError[];
}

function moduleOf(section: Section, key: string): Module {
  const { text, place } = section.label(key);
  const module = findNamed(MODULES, text);
  if (module) return module;
  const nearest = nearestName(
    text,
    MODULES.flatMap(({ names }) => names),
  );
  const known = listNames(MODULES.map(({ names }) => names[0]));
  const remedy = nearest ? `The nearest that is: ${nearest}.` : `These are: ${known}.`;
  const problem = `the ${section.element?.name.toLowerCase()} ${quote(text)} is not supported`;
  throw new InputError(place, problem, `${remedy} Others can be written for --plugin.`);
}

/** Steppables come first, as plugins refer to their fields. Of a repeated module the first holds. */
function modulesOf(root: Section, reading: Reading): Map<Module, Section> {
  const modules = new Map<Module, Section>();
  for (const [kind, key] of Object.entries({ Steppable: "Type", Plugin: "Name" })) {
    for (const section of root.children(kind)) {
      const module = moduleOf(section, key);
      if (!modules.has(module)) modules.set(module, section.named(module.names[0]));
      else if (section.element) reading.seen.delete(section.element);
    }
  }
  return modules;
}

/** `extras` are the plugins' parameters, with their defaults. */
export function readModel(
  document: PottsDocument,
  overrides: readonly Assignment[],
  extras: Readonly<Record<string, number>> = {},
): ReadModel {
  const reading: Reading = {
    document,
    registry: new ParameterRegistry(overrides),
    seen: new Map(),
    asked: new Map(),
    ignored: new Set(),
    warnings: [],
  };
  const root = new Section(reading, document.root);
  const potts = root.child("Potts").named("Potts");
  if (!potts.element) root.lacks("Potts");
  const modules = modulesOf(root, reading);
  const [, cellTypes] = [...modules].find(([{ names }]) => names[0] === "CellType") ?? [];
  const rules: Rules = {
    ...readPotts(potts),
    types: readTypes(cellTypes ?? root.child("CellType")),
    modules: new Set([...modules.keys()].map(({ names }) => names[0])),
    surface: { range: { order: 1 }, scale: 1 },
    fieldNames: [],
    ranges: [],
    cellValues: [],
    links: {},
    terms: [],
    setups: [],
    growers: [],
    starters: [],
    solvers: new Map(),
    initializers: [],
    watchers: [],
    steppers: [],
    steppables: [],
    interludes: [],
  };
  readAmplitudes(potts, rules.types);
  readStatistics(potts, rules);
  for (const [module, section] of modules) module.read?.(section, rules);
  readAlgorithm(potts, [...modules].find(([{ names }]) => names[0] === "GlobalBoundaryPixelTracker")?.[1], rules);
  for (const [name, fallback] of Object.entries(extras)) root.named("Plugin").numberFrom(name, undefined, fallback);
  for (const { key, place } of overrides) reading.registry.resolve(key, place);
  const unread = unreadParts(document.root, reading);
  return { rules, registry: reading.registry, warnings: reading.warnings, unread };
}
