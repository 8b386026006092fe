// Compares fluctuating charges with OpenMD, on its samples and on alloys and oxides of DREAM2, for which it has none.
//   npx tsx verify/fluctuating-charges.ts OPENMD [PART_OF_A_NAME…]
// It needs `openmd` on the PATH, and OPENMD/samples and OPENMD/forceFields. It prints the relative difference of the
// starting energies, each program having found its own charges, and that of the energies at OpenMD's charges.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");
const [openmd, ...parts] = process.argv.slice(2);
if (!openmd) throw new Error("Name OpenMD's folder.");

const SAMPLES = [
  ...["1Water_FQ", "2waterFQ", "water-fq"].map((name) => `water/tip4p-fq/${name}`),
  ...["orderedStructures/AgAuL12", "orderedStructures/PtNiL10", "fieldScreening/PtSlab"].map(
    (name) => `DR-EAM/${name}`,
  ),
  ...["atop", "bridge", "hollow"].map((name) => `DR-EAM/imageCharge/${name}`),
];
const BRIEF = `runTime = 0.1; dt = 0.1; sampleTime = 0.1; statusTime = 0.1; statFilePrecision = 12;
  statFileFormat = "TIME|POTENTIAL_ENERGY";`;

const folder = mkdtempSync(join(tmpdir(), "simpipe-charges-"));
const env = { ...process.env, FORCE_PARAM_PATH: resolve(openmd, "forceFields") };
const sampleText = (name: string): string => readFileSync(join(openmd, "samples", `${name}.omd`), "utf8");

function firstEnergy(stem: string): number {
  const rows = readFileSync(join(folder, `${stem}.stat`), "utf8").split("\n");
  return Number(
    rows
      .find((row) => !row.startsWith("#"))
      ?.trim()
      .split(/\s+/)[1],
  );
}

function ourEnergy(input: string, ...settings: string[]): number {
  const flags = ["--steps", "1", "--threads", "1", "--precision", "double", "-o", "our.dump", "--force"];
  const words = [SIMPIPE, "run", input, ...flags, ...settings.flatMap((setting) => ["--set", setting])];
  execFileSync(process.execPath, words, { cwd: folder, env, stdio: "pipe" });
  return firstEnergy("our");
}

function compare(name: string, text: string): void {
  if (parts.length > 0 && !parts.some((part) => name.includes(part))) return;
  const brief = text
    .replace("maxIterations = 5000;", "maxIterations = 2; maxStationaryStateIterations = 2;")
    .replace("</MetaData>", `${BRIEF}\n</MetaData>`);
  writeFileSync(join(folder, "in.omd"), brief);
  execFileSync("openmd", ["in.omd"], { cwd: folder, env, stdio: "pipe" });
  const theirs = firstEnergy("in");
  const [first] = readFileSync(join(folder, "in.dump"), "utf8").split("</Snapshot>");
  writeFileSync(join(folder, "first.omd"), `${first}</Snapshot>\n</OpenMD>\n`);
  const energies = [ourEnergy("in.omd"), ourEnergy("first.omd", "flucQ.doInitialOptimization=false")];
  const differences = energies.map((ours) => (ours / theirs - 1).toExponential(1));
  console.log([name, theirs, ...energies, ...differences].join("\t"));
}

/** Silver and gold, with their polynomials read as DREAM2's, and this line between them. */
function compareDream2(name: string, pair: string): void {
  const forceField = readFileSync(join(openmd, "forceFields/DR-EAM.frc"), "utf8")
    .replace("Dream1", "Dream2\nOxidationStateScaling 0.8")
    .replace(/EAMPoly\s+\d\S+/g, "DREAM2 1.5 1.2");
  writeFileSync(
    join(folder, "Dream2.frc"),
    `${forceField}\nbegin NonBondedInteractions\n${pair}\nend NonBondedInteractions\n`,
  );
  const text = sampleText("DR-EAM/orderedStructures/AgAuL12")
    .replace('"DR-EAM";', '"Dream2"; ensemble = NVE;')
    .replace("useMinimizer = True", "useMinimizer = False")
    .replace("cutoffRadius = 14", "cutoffRadius = 8");
  compare(name, text);
}

try {
  copyFileSync(join(openmd, "samples/water/tip4p-fq/tip4p-fq.frc"), join(folder, "tip4p-fq.frc"));
  console.log("sample\tOpenMD\tsimpipe\tat OpenMD's charges\tdifference\tat OpenMD's charges");
  compareDream2("DREAM2", "");
  // With two different weights, OpenMD's energy depends on the order of the atoms.
  compareDream2("DREAM2 oxide", "Ag_FQ Au_FQ EAMOxides 2.9 9 0.26 0.9 0.9");
  for (const sample of SAMPLES) compare(basename(sample), sampleText(sample));
} finally {
  rmSync(folder, { recursive: true });
}
