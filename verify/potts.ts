// Checks the Potts model against CompuCell3D's demos and recorded outputs, and against Artistoo's cell sorting.
// Usage: npx tsx verify/potts.ts REFERENCE_FOLDER [replay] [field] [sorting] [demos] [--steps=N]
// The folder holds the demos, and `recorded/`. --steps shortens the demos, which otherwise run to their ends.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { framesOf, lastFrameOf } from "../bench/measure.ts";

const [given, ...words] = process.argv.slice(2);
if (!given) throw new Error("Give the reference folder.");
const reference = existsSync(join(given, "potts")) ? join(given, "potts") : given;
const simpipe = join(import.meta.dirname, "../dist/simpipe.js");

/** CompuCell3D's own test suite allows these. */
const ENERGY_TOLERANCE = 3e-4;
const PROBABILITY_TOLERANCE = 1e-4;
/** The recorded field is in single precision. The same rules in double precision differ from it by 3.3e-6. */
const FIELD_TOLERANCE = 3.35e-6;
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
function dumpOf(project: string, args: string[], env: Record<string, string> = {}): string {
  const folder = join(project, "Simulation");
  const xml = readdirSync(folder).find((name) => name.endsWith(".xml"));
  if (!xml) throw new Error(`${folder} holds no XML file.`);
  return execFileSync(process.execPath, [simpipe, "run", join(folder, xml), "--quiet", ...args], {
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

function projectsIn(folder: string, holding: string): string[] {
  return readdirSync(folder).filter((name) => existsSync(join(folder, name, holding)));
}

function replay(): void {
  const [recorded, log] = [join(reference, "recorded"), "potts_data_output.csv"];
  const args = ["--steps", "0", "--plugin", join(import.meta.dirname, "potts/replay.plugin.mjs")];
  for (const name of projectsIn(recorded, log)) {
    const [{ stats }] = framesOf(dumpOf(join(recorded, name), args, { ATTEMPT_LOG: join(recorded, name, log) }));
    const { attempts, energyError, probabilityError } = stats;
    report(
      energyError <= ENERGY_TOLERANCE && probabilityError <= PROBABILITY_TOLERANCE,
      `replay ${name}: ${attempts} attempts, ΔE within ${energyError.toPrecision(2)}, P within ${probabilityError.toPrecision(2)}`,
    );
  }
}

/** CompuCell3D's tests run the solver at step 0 too, so its step 500 is our 501. */
function field(): void {
  const project = join(reference, "recorded/DiffusionSolverFE_1");
  const { box, columns } = lastFrameOf(dumpOf(project, ["--steps", "501", "--encoding", "text"]));
  const rows = readFileSync(join(project, "reference_output/model.output.FGF.csv"), "utf8").trim().split("\n").slice(1);
  const errors = rows
    .map((row) => row.split(",").map(Number))
    .map(([x, y, z, value]) => Math.abs(columns["field.FGF"][x + box[0] * (y + box[4] * z)] - value));
  const worst = Math.max(...errors);
  report(worst <= FIELD_TOLERANCE, `field: ${rows.length} sites within ${worst.toPrecision(3)}`);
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

const checks = Object.entries({ replay, field, sorting, demos });
const chosen = checks.filter(([name]) => words.includes(name));
for (const [, check] of chosen.length ? chosen : checks) check();
