// Runs OpenMD's own scripts on the .stat, .eor and .dump of a short run, and checks what they make of them.
// After a build:  npx tsx verify/openmd-scripts.ts OPENMD_SOURCE_FOLDER
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inScratch, lastFrameOf } from "../bench/measure.ts";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const SOURCE = resolve(process.argv[2] ?? ".");
const SCRIPTS = join(SOURCE, "src", "applications", "utilities");
/** 1 atm Å in mN/m. */
const TENSION_UNIT = 0.0101325;

function report(what: string, got: number, wanted: number, tolerance = 1e-4): void {
  const holds = Math.abs(got - wanted) <= tolerance * Math.abs(wanted);
  console.log(`${holds ? "ok  " : "FAIL"} ${what}: ${got}, for ${wanted}`);
  if (!holds) process.exitCode = 1;
}

await inScratch({}, ({ folder, measure }) => {
  const script = (line: string): string => measure(`${PYTHON} ${SCRIPTS}/${line}`).stdout;
  const frameOf = (file: string) => lastFrameOf(measure(`simpipe convert ${file} --encoding text`).stdout);
  const settings = "--set printPressureTensor=true --set statusTime=10 --set sampleTime=100 --threads 1";
  measure(`simpipe init water && simpipe run water.omd --steps 100 ${settings} -o run.dump`);

  const rows = measure("simpipe stats run.stat -c pressure,pressureXX,pressureYY,pressureZZ").stdout.trim().split("\n");
  const meanOf = (column: number): number =>
    rows.slice(1).reduce((total, row) => total + Number(row.split(",")[column]), 0) / (rows.length - 1);
  const [pressure, xx, yy, zz] = [1, 2, 3, 4].map(meanOf);
  report("the mean of the tensor's diagonal is the pressure", (xx + yy + zz) / 3, pressure);
  const viscosity = script("stat2visco -f run.stat -o run.visco -e -s");
  report("stat2visco's pressure", Number(/Average pressure = (\S+)/.exec(viscosity)?.[1]), pressure);
  script("stat2pcorr -f run.stat -o run.pcorr");
  const [, correlation] = /^\s*[\d.]+\s+(\S+)/m.exec(readFileSync(join(folder, "run.pcorr"), "utf8")) ?? [];
  report("stat2pcorr starts at 1", Number(correlation), 1);

  const last = frameOf("run.eor");
  const height = last.box[8];
  const tension = /tension = (\S+)/.exec(script(`stat2tension -s run.stat -o run.tension -z ${height}`))?.[1];
  report("stat2tension", Number(tension), (TENSION_UNIT * height * (zz - (xx + yy) / 2)) / 2, 1e-3);

  script("omdLast -m run.dump");
  report("omdLast gives the last frame", frameOf("run_lastframe.omd").columns.position[0], last.columns.position[0]);
  script("affineScale -m run.eor -o scaled.omd -x 30");
  report(
    "affineScale stretches the .eor",
    frameOf("scaled.omd").columns.position[0],
    (last.columns.position[0] * 30) / last.box[0],
  );

  // It needs four neighbours around each molecule, as in ice. On a liquid it fails, also on OpenMD's own samples.
  measure(`simpipe transform ${SOURCE}/samples/water/iceCrystals/HO-struct1.omd --replicate 3,2,2 -o crystal.omd`);
  measure("simpipe run crystal.omd --steps 0 --set cutoffRadius=6 --allow-idle --threads 1 -o ice.dump");
  // It picks molecules at random, and now and then one past the last.
  const seeded = `import random, runpy; random.seed(1); runpy.run_path('${SCRIPTS}/waterRotator', run_name='__main__')`;
  measure(`${PYTHON} -c "${seeded}" -m ice.eor -o turned.omd`);
  const [ice, turned] = ["ice.eor", "turned.omd"].map((file) => frameOf(file).columns.position);
  report("waterRotator keeps the molecules of ice in place", Math.hypot(...turned), Math.hypot(...ice));
});
