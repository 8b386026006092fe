// Reproduces the attempt logs and the fields that CompuCell3D's test suite has recorded.
// Usage: npx tsx verify/potts-recorded.ts CC3D_SOURCE [REGEX]
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type DumpFrame, lastFrameOf } from "../bench/measure.ts";
import { fitzHughNagumo } from "./potts/fitzhugh-nagumo.ts";

const [source, only = ""] = process.argv.slice(2);
if (!source) throw new Error("Give the folder of CompuCell3D's source.");
const simpipe = join(import.meta.dirname, "../dist/simpipe.js");
const plugin = join(import.meta.dirname, "potts/replay.plugin.mjs");

/** CompuCell3D's own test suite allows this between two runs in single precision. */
const FIELD_TOLERANCE = 1.5e-4;
/** Its tests run the solver at step 0 too, so its step 500 is our 501. */
const STEPS = 501;
/** Against double precision, each step may add one rounding of the largest value. */
const ROUNDING = STEPS * 2 ** -24;

/** CompuCell3D drops the densities that this sets in `start`, so its log is that of the XML alone. */
const WITHOUT_PYTHON = /AdhesionFlexPython/;

function report(passed: boolean, line: string): void {
  console.log(`${passed ? "ok     " : "FAIL   "} ${line}`);
  if (!passed) process.exitCode = 1;
}

function testsIn(suite: string, holding: string): string[] {
  const folder = join(source, "cc3d/tests", suite);
  const names = readdirSync(folder).filter((name) => new RegExp(only).test(name));
  return names.map((name) => join(folder, name)).filter((test) => existsSync(join(test, holding)));
}

/** A log's project runs with its own Python. That of a field only writes the record, after a start that the plugin makes. */
function inputOf(test: string): string {
  const project = readdirSync(test).find((name) => name.endsWith(".cc3d"));
  if (project && existsSync(join(test, "potts_data_output.csv")) && !WITHOUT_PYTHON.test(test))
    return join(test, project);
  const xml = readdirSync(join(test, "Simulation")).find((name) => name.endsWith(".xml") && !name.startsWith("_"));
  return join(test, "Simulation", xml ?? "");
}

/** The last frame of a test. Absent if a module is refused. */
function run(test: string, steps: number, mayBlowUp = false): DumpFrame | undefined {
  const args = [simpipe, "run", inputOf(test), "--quiet", `--steps=${steps}`, "--plugin", plugin];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...args, "--encoding=text", "--set=FrameInterval=1000"],
    {
      env: { ...process.env, RECORDED_TEST: test },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  if (status === 0) {
    process.stdout.write(
      stderr
        .split("\n")
        .filter((line) => line.startsWith("line "))
        .map((line) => `${line}\n`)
        .join(""),
    );
    return lastFrameOf(stdout);
  }
  if (mayBlowUp && /is no longer finite/.test(stderr)) {
    report(true, `${basename(test)}: the record holds only NaN, and the run is stopped when it blows up`);
    return undefined;
  }
  const lacking = /the plugin "(\w+)" is not supported/.exec(stderr)?.[1];
  if (lacking) console.log(`refused ${basename(test)}: ${lacking}`);
  else report(false, `${basename(test)}: ${stderr}`);
  return undefined;
}

for (const test of testsIn("plugin_test_suite", "potts_data_output.csv")) {
  const stats = run(test, 0)?.stats;
  if (!stats) continue;
  const { attempts, energyError, probabilityError, rounded, disputed, wrong } = stats;
  const figures = `${attempts} attempts, ΔE within ${energyError.toPrecision(2)}, P within ${probabilityError.toPrecision(2)}`;
  const others = Object.entries({ "off by single precision": rounded, disputed, wrong }).filter(
    ([, count]) => count > 0,
  );
  report(wrong === 0, `${basename(test)}: ${figures}${others.map(([what, count]) => `; ${count} ${what}`).join("")}`);
}

/** By field, with x running fastest. */
function recordedFields(test: string): Map<string, number[]> {
  const folder = join(test, "reference_output");
  return new Map(
    readdirSync(folder).map((file) => {
      const lines = readFileSync(join(folder, file), "utf8").trim().split("\n").slice(1);
      const rows = lines.map((line) => line.split(",").map(Number.parseFloat));
      rows.sort((a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0]);
      return [file.split(".")[2], rows.map((row) => row[3])];
    }),
  );
}

function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

/** This model amplifies rounding errors until they are the pattern, so a literal program stands between the record and ours. */
function compareChaotic(test: string, recorded: readonly number[]): void {
  const early = 100;
  const start = run(test, 0)?.columns["field.F"] ?? [];
  const single = largestGap(recorded, fitzHughNagumo(start, STEPS, Math.fround));
  const double = largestGap(recorded, fitzHughNagumo(start, STEPS, Number));
  const ours = largestGap(fitzHughNagumo(start, early, Number), run(test, early)?.columns["field.F"] ?? []);
  report(
    single <= FIELD_TOLERANCE && ours <= 1e-9,
    `${basename(test)}: a literal program is within ${single} of the record in single precision and ${double.toPrecision(2)} ` +
      `in double, in which ours is within ${ours.toPrecision(2)} of it at step ${early}`,
  );
}

for (const test of testsIn("pde_solvers/Simulations", "reference_output")) {
  const fields = recordedFields(test);
  if (basename(test) === "ReactionDiffusion_2D_FN") {
    compareChaotic(test, fields.get("F") ?? []);
    continue;
  }
  const frame = run(test, STEPS, [...fields.values()].flat().every(Number.isNaN));
  for (const [name, recorded] of frame ? fields : []) {
    const error = largestGap(recorded, frame?.columns[`field.${name}`] ?? []);
    const largest = largestGap(recorded, new Float64Array(recorded.length));
    report(
      error <= Math.max(FIELD_TOLERANCE, ROUNDING * largest),
      `${basename(test)}: ${recorded.length} sites within ${error.toPrecision(2)}, of values up to ${largest.toPrecision(3)}`,
    );
  }
}
