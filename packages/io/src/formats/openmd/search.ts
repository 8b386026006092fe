import { readdirSync, statSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { InputError, type Place, quote, sameName } from "@simpipe/core";
import { installedPath } from "@simpipe/host";

/** A file that an input refers to is not there. A reader of trajectories can go on without it. */
export class MissingFileError extends InputError {}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Beside the files that refer to it, in the working folder as for OpenMD, in FORCE_PARAM_PATH, and built in. */
function searchFolders(referrers: readonly string[]): string[] {
  const fromEnvironment = (process.env.FORCE_PARAM_PATH ?? "").split(delimiter).filter(Boolean);
  return [...new Set([...referrers.map(dirname), ".", ...fromEnvironment, installedPath("forcefields")])];
}

/** The file that `path` names where letter case does not count, if there is just one. */
function inAnyCase(path: string): string | undefined {
  try {
    const fitting = readdirSync(dirname(path)).filter((name) => sameName(name, basename(path)));
    return fitting.length === 1 ? join(dirname(path), fitting[0]) : undefined;
  } catch {
    return undefined;
  }
}

/** An input from Windows or macOS may spell a name in another case, or with backslashes. The exact name comes first. */
function tryFindFile(name: string, referrers: readonly string[]): string | undefined {
  const paths = isAbsolute(name) ? [name] : searchFolders(referrers).map((folder) => join(folder, name));
  return paths.find(isFile) ?? paths.flatMap((path) => inAnyCase(path.replaceAll("\\", "/")) ?? []).find(isFile);
}

/** `what` is the kind of file, as in "the force field". */
export function findFile(what: string, name: string, place: Place, referrers: readonly string[]): string {
  const path = tryFindFile(name, referrers);
  if (path !== undefined) return path;
  throw new MissingFileError(
    place,
    `cannot find ${what} ${quote(name)}`,
    `Put it beside the input, or name its folder in FORCE_PARAM_PATH. Searched: ${searchFolders(referrers).join(", ")}.`,
  );
}
