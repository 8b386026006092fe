import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, nearestName, type Place, quote, SimpipeError, suggest, warn } from "@simpipe/core";
import { noteInput } from "@simpipe/io";
import type { PottsPlugin } from "../api.ts";
import { CELL_COLUMNS } from "../snapshot.ts";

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
  steppers: "array?",
  steppables: "array?",
  stats: "function?",
};
const PARTS = {
  energies: { name: "string", change: "function", total: "function?" },
  watchers: { copied: "function" },
  steppers: { attempted: "function" },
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

/** Its own members, and those of its class. */
function memberNames(part: object): string[] {
  const inherited = Object.getPrototypeOf(part);
  const own = Object.getOwnPropertyNames(part);
  return inherited && inherited !== Object.prototype ? [...own, ...memberNames(inherited)] : own;
}

/** A part may have members of its own, so only one that resembles a missing hook is taken for a slip. */
function checkSpelling(part: object, shape: Shape, what: string, place: Place): void {
  const missing = Object.keys(shape).filter((key) => Reflect.get(part, key) === undefined);
  const names = memberNames(part).filter((name) => name !== "constructor");
  const members = names.map((name) => Object.getOwnPropertyDescriptor(part, name)?.value ?? Reflect.get(part, name));
  const code = members.map((member) => (typeof member === "function" ? String(member) : "")).join();
  for (const [k, name] of names.entries()) {
    if (name in shape || code.includes(`.${name}`)) continue;
    const meant = nearestName(
      name,
      missing.filter((key) => shape[key].startsWith(typeof members[k])),
    );
    if (meant)
      throw new InputError(place, `${what} has ${quote(name)}, which is never used`, `Did you mean "${meant}"?`);
    if (typeof members[k] === "function")
      warn(`${place.file}: ${name} of ${what} is no hook, and simpipe never calls it.`);
  }
  const hooks = Object.keys(shape).filter((key) => shape[key].startsWith("function"));
  if (hooks.every((hook) => missing.includes(hook))) {
    throw new InputError(place, `${what} has none of ${hooks.join(", ")}`, MANUAL);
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
  for (const list of ["energies", "watchers", "steppers", "steppables"] as const) {
    for (const [i, part] of plugin[list]?.entries() ?? []) {
      checkShape(part, PARTS[list], `${list}[${i}]`, place);
      checkSpelling(part, PARTS[list], `${list}[${i}]`, place);
    }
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
  noteInput(file);
  const module: { default: PottsPlugin } = await import(pathToFileURL(file).href).catch((error) => {
    throw pluginFailure(file, error);
  });
  checkPlugin(module.default, { file });
  return { ...module.default, file };
}
