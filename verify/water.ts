// The viscosity, dielectric constant and surface tension of SPC/E at 300 K, from simpipe's commands alone.
//   npx tsx verify/water.ts FOLDER [bulk] [slab] [--scale F] [--threads N]
// The folder is kept, and the same command goes on from wherever a run was stopped. --scale multiplies the lengths of
// the runs, and a larger one extends them. At 1 the errors are a little under 10%.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");
/** In fs. */
const DT = 2;
const SETTLING = 20e3;

/** Each box is about the smallest that holds its cutoff: 9 Å in the bulk, and 12 Å in the slab, which has no tail. */
const RUNS = {
  bulk: {
    build: "SPCE:256 --density 0.998",
    keywords: ["statusTime=4", "accumulateBoxDipole=true"],
    time: 1.2e6,
    known: { viscosity: 0.7, dielectric: 70 },
  },
  slab: {
    build: "SPCE:512 --density 0.99 --box 25,25, --vacuum 50",
    keywords: ["statusTime=20"],
    time: 0.3e6,
    known: { "surface-tension": 60 },
  },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "1" }, threads: { type: "string", default: "1" } },
});
const [folder, ...chosen] = positionals;
const scale = Number(values.scale);
if (!folder || !(scale > 0) || !chosen.every((name) => name in RUNS)) {
  throw new Error("Usage: verify/water.ts FOLDER [bulk] [slab] [--scale F] [--threads N]");
}
mkdirSync(folder, { recursive: true });

function simpipe(line: string): void {
  execFileSync(process.execPath, [SIMPIPE, ...line.split(" ")], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

for (const [name, { build, keywords, time, known }] of Object.entries(RUNS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  if (!existsSync(join(folder, `${name}.omd`))) {
    // A weak thermostat leaves the dynamics as it is.
    const settings = [...keywords, "tauThermostat=500", "sampleTime=5000"].join(" --set ");
    simpipe(`build liquid ${build} -T 300 --set ${settings} -o ${name}.omd`);
  }
  const start = SETTLING * Math.min(1, 25 * scale);
  const steps = Math.round((start + scale * time) / DT);
  simpipe(`run ${name}.omd --steps ${steps} --threads ${values.threads} --resume -o ${name}.ndjson`);
  for (const [property, expected] of Object.entries(known)) {
    for (const type of ["json", "png"]) {
      simpipe(`stats ${name}.ndjson --from ${start} --property ${property} -o ${property}.${type}`);
    }
    const { value, error, unit } = JSON.parse(readFileSync(join(folder, `${property}.json`), "utf8")).notes;
    const agrees = Math.abs(value - expected) <= Math.max(0.1 * expected, error);
    const figure = `${value?.toPrecision(3)} ± ${error?.toPrecision(2)} ${unit ?? ""}`.trim();
    console.log(`${property}: ${figure}, ${agrees ? "within" : "NOT within"} 10% or its error of ${expected}`);
    if (!agrees) process.exitCode = 1;
  }
}
