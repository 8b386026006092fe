// A command that runs from stored bytecode has no import(), so scripts/bundles.mjs keeps this file out of its bundle.
import { pathToFileURL } from "node:url";

export function importFile<T>(path: string): Promise<{ default: T }> {
  return import(pathToFileURL(path).href);
}
