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

interface Result {
  readonly value: number;
  readonly error: number;
}

function resultOf(line: string): Result {
  simpipe(`${line} --blocks 20 -o result.json`);
  return JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).notes;
}

const AT_REST = ["RNEMD.useRNEMD=false", "nMol=500"];
if (!existsSync(join(folder, "heat-flux.omd"))) simpipe("init heat-flux");
if (!existsSync(join(folder, "long.omd"))) {
  simpipe(`run heat-flux.omd --set ${AT_REST.join(" --set ")} --steps 2000 -o short.omd`);
  simpipe("transform short.omd --replicate 1,1,3 -o long.omd");
}
// Both boxes get the same difference of temperatures. Thermal noise leaves 1.2% in the short one, and 1.4% in the long one.
run("short", "short.omd", "runTime=4000000", "RNEMD.useRNEMD=true", "RNEMD.kineticFlux=3e-6");
run("long", "long.omd", "runTime=6000000", "RNEMD.useRNEMD=true", "RNEMD.kineticFlux=1e-6");
run("shear", "heat-flux.omd", "runTime=1000000", "RNEMD.fluxType=Px", "RNEMD.kineticFlux=0", "RNEMD.momentumFlux=3e-7");
run("rest", "heat-flux.omd", "runTime=9000000", ...AT_REST, "statusTime=80", "printHeatFlux=true");

const shown = ({ value, error }: Result): string => `${value.toFixed(4)} ± ${error.toFixed(4)}`;

/** Sound carries some heat further than the slabs of a small box lie apart, so 1/λ is carried on to 1/length = 0. */
function conductivityInBulk(): Result {
  const [short, long] = ["short", "long"].map((name) => resultOf(`rnemd ${name}.ndjson`));
  console.log(
    `RNEMD's conductivity is ${shown(short)} in the short box, and ${shown(long)} in one three times as long`,
  );
  const value = 1 / (1.5 / long.value - 0.5 / short.value);
  const error = value ** 2 * Math.hypot((1.5 * long.error) / long.value ** 2, (0.5 * short.error) / short.value ** 2);
  return { value, error };
}

for (const { property, driven, unit, published } of [
  { property: "thermal-conductivity", driven: conductivityInBulk(), unit: "W/(m K)", published: 0.1343 },
  { property: "viscosity", driven: resultOf("rnemd shear.ndjson"), unit: "mPa s", published: 0.287 },
]) {
  const atRest = resultOf(`stats rest.ndjson --property ${property}`);
  const agree = Math.abs(driven.value - atRest.value) <= 2 * Math.hypot(driven.error, atRest.error);
  const isNear = Math.abs(driven.value / published - 1) <= 0.1;
  console.log(`${property} in ${unit}: RNEMD ${shown(driven)}, Green-Kubo ${shown(atRest)}, published ${published}`);
  if (!agree || !isNear) process.exitCode = 1;
}
