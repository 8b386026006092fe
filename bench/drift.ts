// The drift of the total energy over 100,000 steps of NVE, in each precision.
import { inScratch, lastFrameOf, printTable, type TableRow } from "./measure.ts";
import { lj, water } from "./systems.ts";
import { equilibratedWater } from "./water-seed.ts";

const STEPS = 100_000;
const SYSTEMS = {
  "864 argon atoms, shifted force, 10 fs": { files: lj(STEPS, 6), objects: 864, dt: 10 },
  "512 SPC/E waters, 2 fs": { files: water(STEPS, await equilibratedWater(), 1), objects: 512, dt: 2 },
};

/** The least-squares slope, and the scatter about the line. */
function fitLine(xs: number[], ys: number[]): { slope: number; scatter: number } {
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const [x0, y0] = [mean(xs), mean(ys)];
  const slope = mean(xs.map((x, i) => (x - x0) * (ys[i] - y0))) / mean(xs.map((x) => (x - x0) ** 2));
  const residuals = xs.map((x, i) => ys[i] - y0 - slope * (x - x0));
  return { slope, scatter: Math.sqrt(mean(residuals.map((residual) => residual ** 2))) };
}

const rows: TableRow[] = [];
for (const [system, { files, objects, dt }] of Object.entries(SYSTEMS)) {
  for (const precision of ["mixed", "double"]) {
    const line = `simpipe run in.omd --precision ${precision} --set statusTime=${100 * dt} --set cutoffMethod=shifted_force`;
    const { series } = await inScratch(files, ({ measure }) => lastFrameOf(measure(line).stdout));
    if (!series) throw new Error("The last frame has no series of stats.");
    const { slope, scatter } = fitLine(series.stats.time, series.stats.totalEnergy);
    rows.push({
      system,
      precision,
      "drift, kcal/mol a molecule and ns": (1e6 * slope) / objects,
      "scatter, kcal/mol a molecule": scatter / objects,
    });
  }
}
printTable("Energy conservation", rows);
