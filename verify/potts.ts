// Checks the Potts model against CompuCell3D's demos, run to their ends, and against Artistoo's cell sorting.
// Usage: npx tsx verify/potts.ts REFERENCE_FOLDER [sorting] [demos] [--steps=N]
// The folder holds the demos. --steps shortens the demos, which otherwise run to their ends.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { framesOf, lastFrameOf } from "../bench/measure.ts";

const [given, ...words] = process.argv.slice(2);
if (!given) throw new Error("Give the reference folder.");
const reference = existsSync(join(given, "potts")) ? join(given, "potts") : given;
const simpipe = join(import.meta.dirname, "../dist/simpipe.js");

/** Artistoo 1.2.0 on cellsort_2D: the means over three seeds. */
const SORTING: Record<string, number>[] = [
  { step: 100, meanVolume: (23.2 + 23.4 + 23.2) / 3, heterotypicBoundary: (953 + 982 + 991) / 3 },
  { step: 1000, meanVolume: (23.2 + 23.1 + 23.3) / 3, heterotypicBoundary: (660 + 672 + 750) / 3 },
];
const SORTING_TOLERANCES = { meanVolume: 0.02, heterotypicBoundary: 0.15 };

function report(passed: boolean, line: string): void {
  console.log(`${passed ? "ok  " : "FAIL"} ${line}`);
  if (!passed) process.exitCode = 1;
}

/** Runs a CompuCell3D project, and gives the dump. */
function dumpOf(project: string, args: string[]): string {
  const folder = join(project, "Simulation");
  const xml = readdirSync(folder).find((name) => name.endsWith(".xml"));
  if (!xml) throw new Error(`${folder} holds no XML file.`);
  return execFileSync(process.execPath, [simpipe, "run", join(folder, xml), "--quiet", ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

function projectsIn(folder: string, holding: string): string[] {
  return readdirSync(folder).filter((name) => existsSync(join(folder, name, holding)));
}

function sorting(): void {
  const runs = [1, 2, 3, 4, 5].map((seed) => {
    const args = ["--steps=1000", `--set=seed=${seed}`, "--set=FrameInterval=100"];
    return framesOf(dumpOf(join(reference, "cellsort_2D"), args));
  });
  for (const expected of SORTING) {
    for (const [stat, tolerance] of Object.entries(SORTING_TOLERANCES)) {
      const values = runs.map((frames) => frames.find(({ step }) => step === expected.step)?.stats[stat] ?? Number.NaN);
      const mean = values.reduce((sum, value) => sum + value) / values.length;
      const off = mean / expected[stat] - 1;
      const figures = `${mean.toFixed(2)} against ${expected[stat].toFixed(2)} (${(100 * off).toFixed(1)}%)`;
      report(Math.abs(off) <= tolerance, `sorting, step ${expected.step}: ${stat} ${figures}`);
    }
  }
}

function demos(): void {
  const args = [...words.filter((word) => word.startsWith("--steps=")), "--set", "FrameInterval=100000"];
  for (const name of projectsIn(reference, "Simulation")) {
    const { step, end, stats } = lastFrameOf(dumpOf(join(reference, name), args));
    const passed = end === "finished" && Object.values(stats).every(Number.isFinite);
    report(passed, `demo ${name}: ${step} steps, ${stats.cells} cells of mean volume ${stats.meanVolume.toFixed(1)}`);
  }
}

const checks = Object.entries({ sorting, demos });
const chosen = checks.filter(([name]) => words.includes(name));
for (const [, check] of chosen.length ? chosen : checks) check();
