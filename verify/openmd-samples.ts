// Runs every .omd among OpenMD's published samples for two steps, and prints which run and why the others do not.
// It fails if one with coordinates and a cutoff that fits its box is refused. With an openmd on the PATH it also compares
// each starting energy with OpenMD's, and fails if one is off.
//   npx tsx verify/openmd-samples.ts OPENMD/samples [PART_OF_A_NAME…] [--without PART_OF_A_NAME]…
// The force fields are taken from OPENMD/forceFields.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { latticeSum } from "./openmd-samples/lattice-sum.ts";
import { energyOfOpenMd, energyOfSimpipe } from "./openmd-samples/programs.ts";
import { withoutSurplus } from "./openmd-samples/self-term.ts";

/** Of the potential energy. One under 1 kcal/mol is held to this many kcal/mol. */
const TOLERANCE = 1e-4;
/** Shapes for an analysis, with metal atoms 1 Å apart. They have an energy, but no step can follow. */
const SHAPES = ["bond-order/fcc.omd", "bond-order/hcp.omd"];
/** Its charge flows between molecules, where OpenMD's energy is at fault. */
const WITH_SURPLUS = "water/tip4p-fq/2waterFQ.omd";
/** Their neighbours lie between the points of OpenMD's splines, so they are held to a sum of the closed form. */
const BETWEEN_POINTS = ["Madelung/quadrupoles/bcc.omd", "Madelung/quadrupoles/fcc.omd"];

const { values, positionals } = parseArgs({
  options: { without: { type: "string", multiple: true } },
  allowPositionals: true,
});
const [samples, ...parts] = positionals;
if (!samples) throw new Error("Name the folder of OpenMD's samples.");
process.env.FORCE_PARAM_PATH = resolve(samples, "../forceFields");
const hasOpenMd = spawnSync("openmd", { stdio: "ignore" }).error === undefined;

interface Outcome {
  /** Empty if the sample runs. */
  readonly refusal: string;
  /** In kcal/mol. */
  readonly ours?: number;
  readonly theirs?: number;
}

/** Both programs write beside their input, so they run in a copy of the samples. */
const copy = mkdtempSync(join(tmpdir(), "simpipe-samples-"));
process.on("exit", () => rmSync(copy, { recursive: true }));
cpSync(samples, copy, { recursive: true });

const textOf = (sample: string): string => readFileSync(join(samples, sample), "utf8");

function outcomeOf(sample: string): Outcome {
  const [folder, input] = [join(copy, dirname(sample)), textOf(sample)];
  const ours = energyOfSimpipe(folder, input, SHAPES.includes(sample) ? 0 : 2);
  if (typeof ours === "string") return { refusal: ours.replaceAll(resolve(samples, ".."), "OPENMD") };
  if (!hasOpenMd) return { refusal: "", ours };
  if (BETWEEN_POINTS.includes(sample)) return { refusal: "", ours, theirs: latticeSum(input) };
  if (sample === WITH_SURPLUS) return { refusal: "", ...withoutSurplus(folder, input) };
  return { refusal: "", ours, theirs: energyOfOpenMd(folder, input) };
}

function mayBeRefused(sample: string, refusal: string): boolean {
  const hasCoordinates = /<StuntDoubles>\s*\d/.test(textOf(sample));
  return !hasCoordinates || /cutoff.* half/.test(refusal);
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
const refused = [...byRefusal].flatMap(([refusal, names]) => names.filter((name) => !mayBeRefused(name, refusal)));
if (refused.length > 0) {
  console.log(`\nRefused, with coordinates and a cutoff that fits: ${refused.join(", ")}`);
  process.exitCode = 1;
}
