import { readFileSync } from "node:fs";

/** What the scripts read of the project's package.json. */
interface Manifest {
  /** The path of each command's bundle. */
  bin: Record<string, string>;
  dependencies: Record<string, string>;
}

export const manifest: Manifest = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
