// Compares the means over twelve seeds, on Comet's shipped parameter file, with the means of Comet's own runs.
// Usage: npx tsx verify/actin.ts REFERENCE_FOLDER [KEY=VALUE…]    (the folder holds actin/cometparams.ini)
// With TOTAL_SIMULATION_TIME=1600 TOT_FRAMES=200 the beads break out, and their onsets are printed too.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { root } from "../bench/measure.ts";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/** In s. */
const TIMES = [200, 400, 600, 800, 1000];
/** A frame every 8 s, as in Comet's runs. */
const RUN_LENGTH = ["TOTAL_SIMULATION_TIME=1000", "TOT_FRAMES=125"];

interface Comparison {
  stat: string;
  /** At each of TIMES, from Comet's 2013 source: over its seeds 1 to 24 up to 400 s, and 1 to 6 after that. */
  cometMeans: number[];
  cometDeviations: number[];
  /** The share by which our mean may differ from Comet's, from the time `judgedFrom` on. */
  tolerance: number;
  judgedFrom: number;
}

const COMPARISONS: Comparison[] = [
  {
    stat: "nodes",
    cometMeans: [1875, 3780, 5696, 7585, 9503],
    cometDeviations: [37, 49, 36, 57, 92],
    tolerance: 0.03,
    judgedFrom: 200,
  },
  {
    stat: "linksMade",
    cometMeans: [3597, 10655, 22278, 37295, 54729],
    cometDeviations: [135, 325, 231, 641, 999],
    tolerance: 0.05,
    judgedFrom: 200,
  },
  {
    stat: "linksBroken",
    cometMeans: [0, 13, 109, 369, 968],
    cometDeviations: [0, 4, 14, 48, 170],
    tolerance: 0.3,
    judgedFrom: 1000,
  },
];

type Stats = Record<string, number>;
interface DumpLine {
  type: string;
  time: number;
  stats: Stats;
  summary?: { onsetTime?: number; peakSpeed: number };
}

const [reference, ...overrides] = process.argv.slice(2);
if (!reference || overrides.some((word) => !word.includes("="))) {
  console.error("Usage: npx tsx verify/actin.ts REFERENCE_FOLDER [KEY=VALUE…]");
  process.exit(2);
}

/** The stats of one run, by time. */
async function runSeed(seed: number): Promise<Map<number, Stats>> {
  const settings = [...RUN_LENGTH, ...overrides, `RAND_SEED=${seed}`].map((setting) => `--set=${setting}`);
  const input = join(reference, "actin", "cometparams.ini");
  const args = [join(root, "dist/simpipe.js"), "run", input, "--threads=1", "--quiet", ...settings];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  const statsByTime = new Map<number, Stats>();
  for await (const line of createInterface({ input: child.stdout })) {
    const { type, time, stats, summary }: DumpLine = JSON.parse(line);
    if (type === "frame") statsByTime.set(time, stats);
    if (summary?.onsetTime) {
      console.log(`seed ${seed}: onset at ${summary.onsetTime} s, top speed ${summary.peakSpeed.toFixed(3)} µm/s`);
    }
  }
  await exit;
  if (child.exitCode !== 0) throw new Error(`The run of seed ${seed} failed.`);
  console.error(`seed ${seed} is done`);
  return statsByTime;
}

/** One run at a time on each core. */
async function runAllSeeds(): Promise<Map<number, Stats>[]> {
  const runs: Map<number, Stats>[] = [];
  // The loops share one iterator, so each seed is taken once.
  const waiting = SEEDS.entries();
  async function runWaitingSeeds(): Promise<void> {
    for (const [index, seed] of waiting) runs[index] = await runSeed(seed);
  }
  await Promise.all(Array.from({ length: availableParallelism() }, runWaitingSeeds));
  return runs;
}

/** The mean, and the sample's standard deviation. */
function spreadOf(values: number[]): { mean: number; deviation: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(squares / (values.length - 1)) };
}

const runs = await runAllSeeds();
for (const { stat, cometMeans, cometDeviations, tolerance, judgedFrom } of COMPARISONS) {
  for (const [k, time] of TIMES.entries()) {
    const { mean, deviation } = spreadOf(runs.map((run) => run.get(time)?.[stat] ?? Number.NaN));
    const ours = `${mean.toFixed(1)} ± ${deviation.toFixed(1)}`;
    const figures = `${stat} at ${time} s: ${ours}, Comet ${cometMeans[k]} ± ${cometDeviations[k]}`;
    if (time < judgedFrom) {
      console.log(`     ${figures}`);
      continue;
    }
    const offset = mean / cometMeans[k] - 1;
    const holds = Math.abs(offset) <= tolerance;
    console.log(`${holds ? "ok  " : "FAIL"} ${figures}: ${(100 * offset).toFixed(1)}% (limit ${100 * tolerance}%)`);
    if (!holds) process.exitCode = 1;
  }
}
