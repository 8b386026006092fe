// The drift of the total energy over 100,000 steps of NVE, in each precision and with a thin buffer.
import { fitLine, mean } from "@simpipe/core";
import { inScratch, lastFrameOf, printTable, type TableRow } from "./measure.ts";
import { lj, water } from "./systems.ts";
import { equilibratedWater } from "./water-seed.ts";

const STEPS = 100_000;
const SYSTEMS = {
  "864 argon atoms, shifted force, 10 fs": { files: lj(STEPS, 6), objects: 864, dt: 10 },
  "512 SPC/E waters, 2 fs": { files: water(STEPS, await equilibratedWater(), 1), objects: 512, dt: 2 },
};

const SETTINGS = ["--precision mixed", "--precision double", "--set verletBufferTolerance=0.005"];

const rows: TableRow[] = [];
for (const [system, { files, objects, dt }] of Object.entries(SYSTEMS)) {
  for (const setting of SETTINGS) {
    const line = `simpipe run in.omd ${setting} --set statusTime=${100 * dt} --set cutoffMethod=shifted_force`;
    const { series } = await inScratch(files, ({ measure }) => lastFrameOf(measure(line).stdout));
    if (!series) throw new Error("The last frame has no series of stats.");
    const { time, totalEnergy } = series.stats;
    const { slope, at } = fitLine(time, totalEnergy);
    const scatter = Math.sqrt(mean(totalEnergy.map((energy, k) => (energy - at(time[k])) ** 2)));
    rows.push({
      system,
      setting,
      "drift, kcal/mol a molecule and ns": (1e6 * slope) / objects,
      "scatter, kcal/mol a molecule": scatter / objects,
    });
  }
}
printTable("Energy conservation", rows);
