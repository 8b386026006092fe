// Compares the plate force on GraphNet's rect5.msh with the figures that GraphNet itself gives, over three seeds.
// Usage: npx tsx verify/network.ts REFERENCE_FOLDER [RELAXATION…]    (quasi-dynamic takes minutes for each seed)
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { framesOf, root } from "../bench/measure.ts";

/** −F_y in pN by step, from GraphNet's source of January 2018 with its defaults. */
const FORCES = {
  0: 0.332,
  100: 0.407,
  500: 0.548,
  1000: 0.723,
  2000: 1.086,
  4000: 1.879,
  6000: 2.796,
  8000: 3.919,
  9000: 4.596,
};
const PEAK = 4.965;
const SEEDS = [1, 2, 3];

const [reference, ...chosen] = process.argv.slice(2);
if (!reference) {
  console.error("Usage: npx tsx verify/network.ts REFERENCE_FOLDER [RELAXATION…]");
  process.exit(2);
}

function forceByStep(relaxation: string, seed: number): number[] {
  const settings = [`relaxation=${relaxation}`, `seed=${seed}`, "frame_interval=5000"].flatMap((text) => [
    "--set",
    text,
  ]);
  const args = [
    join(root, "dist/simpipe.js"),
    "run",
    join(reference, "network/rect5.msh"),
    "--threads",
    "1",
    ...settings,
  ];
  const dump = execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" });
  return framesOf(dump)
    .flatMap(({ series }) => series?.stats.plateForceY ?? [])
    .map((force) => -force);
}

const percent = (error: number): string => `${(100 * error).toFixed(2)}%`.padStart(7);

let failed = 0;
console.log(`${"step".padEnd(23)}${[...Object.keys(FORCES), "peak"].map((step) => step.padStart(7)).join("")}`);
for (const relaxation of chosen.length ? chosen : ["implicit", "quasi-dynamic"]) {
  for (const seed of SEEDS) {
    const forces = forceByStep(relaxation, seed);
    const errors = Object.entries(FORCES).map(([step, force]) => forces[Number(step)] / force - 1);
    const peakError = Math.max(...forces) / PEAK - 1;
    const passes = errors.every((error) => Math.abs(error) <= 0.03) && Math.abs(peakError) <= 0.05;
    if (!passes) failed += 1;
    const cells = [...errors, peakError].map(percent).join("");
    console.log(`${`${relaxation}, seed ${seed}`.padEnd(23)}${cells}  ${passes ? "ok" : "FAILED"}`);
  }
}
process.exitCode = failed ? 1 : 0;
