import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

interface Installation {
  readonly folder: string;
  readonly version: string;
}

let found: Installation | undefined;

/** This file is under packages/ in a checkout and under dist/ once built, so look upward for the root package. */
function search(folder: string): Installation {
  const manifest = join(folder, "package.json");
  const { name, version } = existsSync(manifest)
    ? JSON.parse(readFileSync(manifest, "utf8"))
    : { name: "", version: "" };
  if (name === "simpipe") return { folder, version };
  if (dirname(folder) === folder) throw new Error("simpipe's package.json is missing");
  return search(dirname(folder));
}

function installation(): Installation {
  found ??= search(dirname(fileURLToPath(import.meta.url)));
  return found;
}

/** A file that ships with simpipe, such as `forcefields/Water.frc` or `dist/workers/pool.js`. */
export function installedPath(...parts: string[]): string {
  return join(installation().folder, ...parts);
}

export function version(): string {
  return installation().version;
}
