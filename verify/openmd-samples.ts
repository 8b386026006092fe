// Runs every .omd among OpenMD's published samples for two steps, and prints which run and why the others do not.
//   npx tsx verify/openmd-samples.ts OPENMD/samples [PART_OF_A_NAME…]
// The force fields are taken from OPENMD/forceFields.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");
const [samples, ...parts] = process.argv.slice(2);
if (!samples) throw new Error("Name the folder of OpenMD's samples.");

/** Empty if the sample runs. */
function refusalOf(sample: string): string {
  const { status, stderr, signal } = spawnSync(
    process.execPath,
    [SIMPIPE, "run", basename(sample), "--steps", "2", "--threads", "1"],
    {
      cwd: join(samples, dirname(sample)),
      env: { ...process.env, FORCE_PARAM_PATH: resolve(samples, "../forceFields") },
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
      timeout: 300_000,
    },
  );
  if (status === 0) return "";
  const message = stderr.split("\n").findLast((line) => /^simpipe: (?!warning)/.test(line)) ?? `ended by ${signal}`;
  return message.replace(/^simpipe: (\S+: )?/, "").replaceAll(resolve(samples, ".."), "OPENMD");
}

function byFolder(names: string[]): [folder: string, samples: string][] {
  const folders = [...new Set(names.map(dirname))].sort();
  const own = (folder: string): string[] =>
    names.filter((name) => dirname(name) === folder).map((name) => basename(name, ".omd"));
  return folders.map((folder) => [folder, own(folder).sort().join(", ")]);
}

const sizeOf = (sample: string): number => statSync(join(samples, sample)).size;
const outcomes = new Map<string, string[]>();
for (const sample of readdirSync(samples, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".omd") && (parts.length === 0 || parts.some((part) => name.includes(part))))
  .sort((a, b) => sizeOf(a) - sizeOf(b))) {
  const refusal = refusalOf(sample);
  console.error(`${sample}: ${refusal || "runs"}`);
  outcomes.set(refusal, [...(outcomes.get(refusal) ?? []), sample]);
}

const running = outcomes.get("") ?? [];
outcomes.delete("");
console.log(`## Samples that run (${running.length})\n\n| Folder | Samples |\n| --- | --- |`);
for (const [folder, names] of byFolder(running)) console.log(`| ${folder} | ${names} |`);
console.log(`\n## Samples that are refused (${[...outcomes.values()].flat().length})\n`);
console.log("| Message | Samples |\n| --- | --- |");
for (const [refusal, names] of [...outcomes].sort()) {
  const listed = byFolder(names).map(([folder, own]) => `${folder}: ${own}`);
  console.log(`| ${refusal} | ${listed.join("; ")} |`);
}
