import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, type Place, quote, SimpipeError, suggest } from "@simpipe/core";
import type { PottsPlugin } from "../api.ts";
import { CELL_COLUMNS } from "../snapshot.ts";
import { importFile } from "./import-file.ts";

export interface LoadedPlugin extends PottsPlugin {
  /** Absolute. */
  readonly file: string;
}

type Shape = Readonly<Record<string, string>>;

/** The type of each member. Those with a question mark may be left out. */
const PLUGIN: Shape = {
  parameters: "object?",
  attributes: "object?",
  energies: "array?",
  watchers: "array?",
  steppables: "array?",
  stats: "function?",
};
const PARTS = {
  energies: { name: "string", change: "function", total: "function?" },
  watchers: { copied: "function" },
  steppables: { frequency: "number?", start: "function?", step: "function?", finish: "function?" },
} as const;
const MANUAL = "See docs/potts-plugins.md.";

/** What a plugin threw, as a message about its innermost line in that plugin. */
export function pluginFailure(file: string, error: unknown): SimpipeError {
  const { message = String(error), stack = "" } = error instanceof Error ? error : {};
  const line = /^:(\d+)/.exec(stack.split(pathToFileURL(file).href)[1] ?? stack.split(file)[1] ?? "")?.[1];
  const place = { file, line: line === undefined ? undefined : Number(line) };
  // An error that passes through two of its functions is placed once.
  if (error instanceof InputError && error.place.file === file) return error;
  const [problem, remedy] = error instanceof SimpipeError ? message.split("\n  ") : [message, "Mend the plugin."];
  return new InputError(place, problem, remedy);
}

function checkShape(value: unknown, shape: Shape, what: string, place: Place): void {
  if (typeof value !== "object" || value === null) throw new InputError(place, `${what} is not an object`, MANUAL);
  for (const [key, type] of Object.entries(shape)) {
    const member: unknown = Reflect.get(value, key);
    const actual = Array.isArray(member) ? "array" : member === null ? "null" : typeof member;
    if (member === undefined ? type.endsWith("?") : type.startsWith(actual)) continue;
    throw new InputError(place, `${key} of ${what} must be of type ${type.replace("?", "")}`, MANUAL);
  }
}

function checkNumbers(numbers: Readonly<Record<string, number>> = {}, taken: readonly string[], place: Place): void {
  for (const [name, value] of Object.entries(numbers)) {
    if (!/^[a-z]\w*$/i.test(name) || taken.includes(name)) {
      throw new InputError(place, `the name ${quote(name)} is taken or malformed`, "Use other letters and digits.");
    }
    if (!Number.isFinite(value)) throw new InputError(place, `the default of ${name} is no finite number`, MANUAL);
  }
}

function checkPlugin(plugin: PottsPlugin, place: Place): void {
  checkShape(plugin, PLUGIN, "its default export", place);
  const unknown = Object.keys(plugin).find((key) => !(key in PLUGIN));
  if (unknown) throw new InputError(place, `a plugin has no ${quote(unknown)}`, suggest(unknown, Object.keys(PLUGIN)));
  for (const list of ["energies", "watchers", "steppables"] as const) {
    for (const [i, part] of plugin[list]?.entries() ?? []) checkShape(part, PARTS[list], `${list}[${i}]`, place);
  }
  if (plugin.steppables?.some(({ frequency = 1 }) => !Number.isInteger(frequency) || frequency < 1)) {
    throw new InputError(place, "a steppable's frequency is not a whole number from 1", MANUAL);
  }
  checkNumbers(plugin.parameters, [], place);
  checkNumbers(plugin.attributes, CELL_COLUMNS, place);
}

export async function loadPlugin(path: string): Promise<LoadedPlugin> {
  const file = resolve(path);
  if (!existsSync(file)) throw new InputError({ file: path }, "there is no such plugin", "Give its path to --plugin.");
  const module = await importFile<PottsPlugin>(file).catch((error) => {
    throw pluginFailure(file, error);
  });
  checkPlugin(module.default, { file });
  return { ...module.default, file };
}
