// A parameter scan is a project with `{{name}}` in its XML and its Python.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, quote } from "@simpipe/core";
import { readText } from "../../bytes/text.ts";

export type Template = Readonly<Record<string, string>>;

const PLACEHOLDER = /\{\{\s*(\w+)\s*\}\}/g;
const COMMENT_OR_PLACEHOLDER = new RegExp(`<!--[\\s\\S]*?-->|${PLACEHOLDER.source}`, "g");
const SPECIFICATION = "ParameterScanSpecs.json";

export function placeholdersIn(text: string): string[] {
  return Array.from(text.matchAll(PLACEHOLDER), ([, name]) => name);
}

export function pythonFilesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".py"));
  return names.sort().map((name) => join(folder, name));
}

/** Those of the Python files in a folder. In an f-string one may be no placeholder at all. */
export function pythonPlaceholders(folder: string): string[] {
  return pythonFilesIn(folder).flatMap((file) => placeholdersIn(readText(file)));
}

export function lackOfValue(name: string, file: string, line?: number): InputError {
  return new InputError(
    { file, line },
    `{{${name}}} of this parameter scan has no value`,
    `Give one with --set ${name}=VALUE, or several with simpipe sweep.`,
  );
}

export function fillXml(text: string, file: string, values: Template): string {
  return text.replace(COMMENT_OR_PLACEHOLDER, (found: string, name: string | undefined, at: number) => {
    if (name === undefined) return found;
    if (!Object.hasOwn(values, name)) throw lackOfValue(name, file, text.slice(0, at).split("\n").length);
    return values[name].replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  });
}

/** The parameters of a project's ParameterScanSpecs.json. One that is given by code has no values. */
export function scanParameters(project: string): { name: string; file: string; values?: string[] }[] {
  const file = [join(project, "Simulation", SPECIFICATION), join(project, SPECIFICATION)].find(existsSync);
  if (!file) return [];
  try {
    const listed: Record<string, { values?: unknown[] }> = JSON.parse(readText(file)).parameter_list;
    return Object.entries(listed).map(([name, { values }]) => ({ name, file, values: values?.map(String) }));
  } catch (error) {
    const problem = `it is no parameter scan: ${quote((error as Error).message)}`;
    throw new InputError({ file }, problem, 'Write {"parameter_list": {"NAME": {"values": [1, 2]}}}.');
  }
}
