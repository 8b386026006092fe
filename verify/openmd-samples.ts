// Runs every .omd among OpenMD's published samples for two steps, and prints which run and why the others do not.
// With an openmd on the PATH it also compares each starting energy with OpenMD's, and fails if one is off.
//   npx tsx verify/openmd-samples.ts OPENMD/samples [PART_OF_A_NAME…] [--without PART_OF_A_NAME]…
// The force fields are taken from OPENMD/forceFields.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");
/** Of the potential energy. One under 1 kcal/mol is held to this many kcal/mol. */
const TOLERANCE = 1e-4;

const { values, positionals } = parseArgs({
  options: { without: { type: "string", multiple: true } },
  allowPositionals: true,
});
const [samples, ...parts] = positionals;
if (!samples) throw new Error("Name the folder of OpenMD's samples.");
const hasOpenMd = spawnSync("openmd", { stdio: "ignore" }).error === undefined;

interface Outcome {
  /** Empty if the sample runs. */
  readonly refusal: string;
  /** In kcal/mol. */
  readonly ours?: number;
  readonly theirs?: number;
}

function runIn(folder: string, command: string, ...args: string[]): SpawnSyncReturns<string> {
  const env = { ...process.env, FORCE_PARAM_PATH: resolve(samples, "../forceFields") };
  return spawnSync(command, args, { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" });
}

/** Of two settings the later counts. OpenMD reads no further than its own "## Last run" line. */
function withKeywords(input: string, first: string, last: string): string {
  return input
    .replace(/^## Last run.*$/gm, "")
    .replace("<MetaData>", `$&\n${first}`)
    .replace(/^\s*<\/MetaData>/m, `${last}\n$&`);
}

/** From the first row of the .stat of a single short step of dynamics. */
function energyOfOpenMd(folder: string, input: string): number | undefined {
  const once = `dt = 0.001; runTime = 0.001; sampleTime = 1; statusTime = 1; useInitialTime = false;
    statFileFormat = "TIME|POTENTIAL_ENERGY"; statFilePrecision = 12;`;
  const moving = input.replace(/(useMinimizer\s*=\s*)"?true"?/i, "$1false");
  writeFileSync(join(folder, "theirs.omd"), withKeywords(moving, "ensemble = NVE;", once));
  runIn(folder, "openmd", "theirs.omd");
  if (!existsSync(join(folder, "theirs.stat"))) return undefined;
  const row = readFileSync(join(folder, "theirs.stat"), "utf8").match(/^\s+\S+\s+(\S+)/m);
  return row ? Number(row[1]) : undefined;
}

function outcomeIn(folder: string, input: string): Outcome {
  writeFileSync(join(folder, "ours.omd"), withKeywords(input, "", 'bondedTerms = "openmd";'));
  const run = [SIMPIPE, "run", "ours.omd", "--steps", "2", "--threads", "1", "-o", "ours.ndjson"];
  const { status, stderr, signal } = runIn(folder, process.execPath, ...run);
  if (status !== 0) {
    const message = stderr.split("\n").findLast((line) => /^simpipe: (?!warning)/.test(line)) ?? `ended by ${signal}`;
    return { refusal: message.replace(/^simpipe: (\S+: )?/, "").replaceAll(resolve(samples, ".."), "OPENMD") };
  }
  const [, firstFrame] = readFileSync(join(folder, "ours.ndjson"), "utf8").split("\n", 2);
  const ours = JSON.parse(firstFrame).stats.potentialEnergy;
  return { refusal: "", ours, theirs: hasOpenMd ? energyOfOpenMd(folder, input) : undefined };
}

/** Both programs write beside their input, so they run in a copy of the samples. */
const copy = mkdtempSync(join(tmpdir(), "simpipe-samples-"));
process.on("exit", () => rmSync(copy, { recursive: true }));
cpSync(samples, copy, { recursive: true });

function outcomeOf(sample: string): Outcome {
  const folder = join(copy, dirname(sample));
  for (const output of ["ours.ndjson", "theirs.stat"]) rmSync(join(folder, output), { force: true });
  return outcomeIn(folder, readFileSync(join(samples, sample), "utf8"));
}

/** NaN where either gave no energy. */
function differenceOf({ ours = Number.NaN, theirs = Number.NaN }: Outcome): number {
  return Math.abs(ours - theirs) / Math.max(1, Math.abs(theirs));
}

function byFolder(names: string[]): [folder: string, samples: string[]][] {
  const folders = [...new Set(names.map(dirname))].sort();
  return folders.map((folder) => [folder, names.filter((name) => dirname(name) === folder).sort()]);
}

const listed = (names: string[]): string => names.map((name) => basename(name, ".omd")).join(", ");
const sizeOf = (sample: string): number => statSync(join(samples, sample)).size;
const isWanted = (name: string): boolean =>
  name.endsWith(".omd") &&
  (parts.length === 0 || parts.some((part) => name.includes(part))) &&
  !values.without?.some((part) => name.includes(part));

const byRefusal = new Map<string, string[]>();
const differences = new Map<string, number>();
for (const sample of readdirSync(samples, { recursive: true, encoding: "utf8" })
  .filter(isWanted)
  .sort((a, b) => sizeOf(a) - sizeOf(b))) {
  const outcome = outcomeOf(sample);
  const { refusal, ours, theirs } = outcome;
  const comparison = hasOpenMd ? ` against ${theirs}, off by ${differenceOf(outcome).toExponential(1)}` : "";
  console.error(`${sample}: ${refusal || `${ours} kcal/mol${comparison}`}`);
  byRefusal.set(refusal, [...(byRefusal.get(refusal) ?? []), sample]);
  if (!refusal && hasOpenMd) differences.set(sample, differenceOf(outcome));
}

const running = byRefusal.get("") ?? [];
byRefusal.delete("");
console.log(
  `## Samples that run (${running.length})\n\n| Folder | Samples | Largest difference |\n| --- | --- | --- |`,
);
for (const [folder, names] of byFolder(running)) {
  const largest = Math.max(...names.map((name) => differences.get(name) ?? Number.NaN));
  console.log(`| ${folder} | ${listed(names)} | ${hasOpenMd ? largest.toExponential(0) : "not compared"} |`);
}
console.log(`\n## Samples that are refused (${[...byRefusal.values()].flat().length})\n`);
console.log("| Message | Samples |\n| --- | --- |");
for (const [refusal, names] of [...byRefusal].sort()) {
  const folders = byFolder(names).map(([folder, own]) => `${folder}: ${listed(own)}`);
  console.log(`| ${refusal} | ${folders.join("; ")} |`);
}
const off = [...differences].filter(([, difference]) => !(difference <= TOLERANCE)).map(([sample]) => sample);
if (off.length > 0) {
  console.log(`\nNot within ${TOLERANCE} of OpenMD's energy: ${off.join(", ")}`);
  process.exitCode = 1;
}
