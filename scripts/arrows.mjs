// Checks which package imports which. The utilities stay independent of the engine and of each other.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const SHARED = ["core", "io", "compute", "cli"];
const MAY_IMPORT = { core: [], io: ["core"], compute: ["core"], cli: ["core", "io"] };

function importedPackage(file, specifier) {
  if (specifier.startsWith("@simpipe/")) return specifier.split("/")[1];
  return specifier.startsWith(".") ? join(dirname(file), specifier).split(sep)[0] : undefined;
}

const faults = [];
for (const file of readdirSync("packages", { recursive: true })) {
  if (!file.endsWith(".ts") || file.endsWith(".test.ts")) continue;
  const owner = file.split(sep)[0];
  const allowed = [owner, ...(MAY_IMPORT[owner] ?? SHARED)];
  const text = readFileSync(join("packages", file), "utf8");
  for (const [, specifier] of text.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)) {
    const target = importedPackage(file, specifier);
    if (target && !allowed.includes(target)) faults.push(`packages/${file}: ${owner} may not import ${target}`);
  }
}
console.log(faults.length ? faults.join("\n") : "The import arrows hold.");
process.exitCode = faults.length ? 1 : 0;
