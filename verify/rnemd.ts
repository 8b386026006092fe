// Liquid argon near its triple point, at 86.5 K and 1.418 g/cm³: the conductivity and viscosity by RNEMD, by Green and Kubo's
// formulas, and as published. Those are Lemmon and Jacobsen's equations for the measured values (Int. J. Thermophys. 25, 21,
// 2004), as CoolProp 8.0 evaluates them. It takes about ten minutes.
//   npx tsx verify/rnemd.ts [FOLDER to keep the runs in]
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");
const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), "rnemd-"));
mkdirSync(folder, { recursive: true });

function simpipe(line: string): void {
  execFileSync(process.execPath, [SIMPIPE, ...line.split(" ")], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

function run(name: string, input: string, ...keywords: string[]): void {
  simpipe(`run ${input} --set ${keywords.join(" --set ")} --threads 1 --quiet --resume -o ${name}.ndjson`);
}

function resultOf(line: string): { value: number; error: number } {
  simpipe(`${line} -o result.json`);
  return JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).notes;
}

const AT_REST = ["RNEMD.useRNEMD=false", "nMol=500"];
if (!existsSync(join(folder, "heat-flux.omd"))) simpipe("init heat-flux");
// A longer box keeps the slabs further apart than sound carries heat.
if (!existsSync(join(folder, "long.omd"))) {
  simpipe(`run heat-flux.omd --set ${AT_REST.join(" --set ")} --steps 2000 -o cube.omd`);
  simpipe("transform cube.omd --replicate 1,1,3 -o long.omd");
}
// Each nanosecond alone is 3.5% uncertain.
run("heat", "long.omd", "runTime=4000000", "RNEMD.useRNEMD=true", "RNEMD.kineticFlux=1e-6");
run("shear", "heat-flux.omd", "runTime=1000000", "RNEMD.fluxType=Px", "RNEMD.kineticFlux=0", "RNEMD.momentumFlux=3e-7");
run(
  "rest",
  "heat-flux.omd",
  "runTime=18000000",
  ...AT_REST,
  "statusTime=40",
  "sampleTime=100000",
  "printHeatFlux=true",
);

for (const { property, dump, unit, published } of [
  { property: "thermal-conductivity", dump: "heat", unit: "W/(m K)", published: 0.1343 },
  { property: "viscosity", dump: "shear", unit: "mPa s", published: 0.287 },
]) {
  const driven = resultOf(`rnemd ${dump}.ndjson --blocks 20`);
  const atRest = resultOf(`stats rest.ndjson --property ${property} --blocks 20`);
  const agree = Math.abs(driven.value - atRest.value) <= 2 * Math.hypot(driven.error, atRest.error);
  const isNear = Math.abs(driven.value / published - 1) <= 0.1;
  const [first, second] = [driven, atRest].map(({ value, error }) => `${value.toFixed(4)} ± ${error.toFixed(4)}`);
  console.log(`${property} in ${unit}: RNEMD ${first}, Green-Kubo ${second}, published ${published}`);
  if (!agree || !isNear) process.exitCode = 1;
}
