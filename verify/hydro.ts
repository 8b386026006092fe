// Compares `hydro` with OpenMD's recorded bead models, and its rough shell with Stokes's and Perrin's exact answers.
// Usage: npx tsx verify/hydro.ts FOLDER   (the folder holds pairs NAME.omd and NAME.hydro, and their force field)
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One body of a .hydro file. */
interface HydroEntry {
  name: string;
  resistanceTensor: number[][];
  centerOfResistance: number[];
  centerOfDiffusion: number[];
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Name the folder of recorded .hydro files.");
const command = join(import.meta.dirname, "../dist/hydro.js");
const entriesOf = (json: string): HydroEntry[] => JSON.parse(json)["OpenMD-Hydro"];
const hydro = (...args: string[]): HydroEntry[] =>
  entriesOf(execFileSync(process.execPath, [command, ...args], { stdio: "pipe", encoding: "utf8" }));

/** The largest error of any entry, over the geometric mean of the diagonal entries in its row and its column. */
function tensorError(got: number[][], expected: number[][]): number {
  const error = (i: number, j: number): number =>
    Math.abs(got[i][j] - expected[i][j]) / Math.sqrt(expected[i][i] * expected[j][j]);
  return Math.max(...expected.flatMap((row, i) => row.map((_, j) => error(i, j))));
}

/** Over the centre's distance from the origin, or in Å where that is zero. */
function centreError(got: number[], expected: number[]): number {
  return Math.hypot(...got.map((x, k) => x - expected[k])) / (Math.hypot(...expected) || 1);
}

function report(what: string, error: number, limit: number): void {
  console.log(`${error <= limit ? "ok  " : "FAIL"} ${what}: ${(100 * error).toPrecision(2)}%`);
  if (!(error <= limit)) process.exitCode = 1;
}

for (const file of readdirSync(folder).filter((name) => name.endsWith(".hydro"))) {
  const ours = hydro(join(folder, file.replace(/hydro$/, "omd")), "--model", "AtomicBead");
  for (const expected of entriesOf(readFileSync(join(folder, file), "utf8"))) {
    const got = ours.find(({ name }) => name === expected.name);
    if (!got) throw new Error(`hydro gave no entry for ${expected.name} of ${file}.`);
    report(`${expected.name} resistanceTensor`, tensorError(got.resistanceTensor, expected.resistanceTensor), 1e-3);
    for (const key of ["centerOfResistance", "centerOfDiffusion"] as const) {
      report(`${expected.name} ${key}`, centreError(got[key], expected[key]), 1e-3);
    }
  }
}

/** Full length and width, in Å. */
const SHAPES: Record<string, [length: number, width: number]> = {
  sphere: [6, 6],
  prolate2: [12, 6],
  prolate3: [18, 6],
  prolate10: [60, 6],
  oblate3: [2, 6],
  oblate10: [0.6, 6],
};
const names = Object.keys(SHAPES);
const section = (title: string, row: (length: number, width: number) => string): string =>
  `begin ${title}\n${names.map((name) => `${name} ${row(...SHAPES[name])}\n`).join("")}end ${title}\n`;
const forceField = [
  section("BaseAtomTypes", () => "100"),
  section("DirectionalAtomTypes", () => "100 100 100"),
  section("GayBerneAtomTypes", (length, width) => `${width} ${length} 1 1 1 1`),
];
const molecules = names.map(
  (name) =>
    `molecule { name = "${name}"; atom[0] { type = "${name}"; position(0, 0, 0); orientation(0, 0, 0); } }\ncomponent { type = "${name}"; nMol = 1; }\n`,
);

const scratch = mkdtempSync(join(tmpdir(), "simpipe-verify-"));
try {
  const input = join(scratch, "shapes.omd");
  writeFileSync(join(scratch, "Shapes.frc"), forceField.join(""));
  writeFileSync(
    input,
    `<OpenMD version=2>\n<MetaData>\n${molecules.join("")}forceField = "Shapes";\n</MetaData>\n</OpenMD>\n`,
  );
  const [exact, shells] = [hydro(input), hydro(input, "--model", "RoughShell")];
  for (const [k, { name, resistanceTensor }] of shells.entries()) {
    report(`rough shell, ${name}`, tensorError(resistanceTensor, exact[k].resistanceTensor), 0.02);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
