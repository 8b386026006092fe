import { statSync } from "node:fs";
import { setWarningHandler } from "@simpipe/core";
import type { Reopen } from "./replay.ts";

/**
 * `open`, if the inputs are all regular files, which can be read twice. As each pass would repeat the warnings of the
 * first, a warning is from then on given only once. Call it before the first `open`.
 */
export function reopenerFor(paths: readonly string[], open: Reopen): Reopen | undefined {
  const isFile = (path: string): boolean => {
    try {
      return path !== "-" && statSync(path).isFile();
    } catch {
      return false;
    }
  };
  if (!paths.every(isFile)) return undefined;
  const told = new Set<string>();
  const handler = setWarningHandler((message) => {
    if (!told.has(message)) handler(message);
    told.add(message);
  });
  return open;
}
