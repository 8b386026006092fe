// Compares runs of Comet's shipped parameter file with runs of Comet itself. Each seed takes a minute or two.
// Usage: node verify/actin.mjs REFERENCE_FOLDER [SEED…] [KEY=VALUE…]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { root } from "../bench/measure.mjs";

/** Comet's 2013 source, with TOTAL_SIMULATION_TIME 1600, TOT_FRAMES 200 and RAND_SEED 1. */
const TIMES = [200, 400, 600, 800, 1000, 1200, 1400, 1600];
const COMET = {
  nodes: [1883, 3779, 5656, 7495, 9374, 11265, 13060, 14907],
  linksMade: [3625, 10834, 22132, 36454, 53573, 71760, 86450, 93277],
  linksBroken: [0, 15, 111, 335, 716, 1895, 3957, 4317],
  beadDistance: [0.04, 0.05, 0.1, 0.15, 0.12, 0.46, 3.16, 5.32],
};
const COMET_ONSET = 1304;
/** Over Comet's seeds 1 to 24 up to 400 s, and 1 to 6 after that. Its seed 1 breaks the fewest links of the six. */
const COMET_MEANS = {
  nodes: [1875, 3780, 5696, 7585, 9503],
  linksMade: [3597, 10655, 22278, 37295, 54729],
  linksBroken: [0, 13, 109, 369, 968],
};
/** For the mean over the seeds: the stat, the span of time, and the share by which it may differ from Comet's. */
const LIMITS = [
  ["nodes", 200, 1000, 0.03],
  ["linksMade", 200, 1000, 0.05],
  ["linksBroken", 1000, 1000, 0.3],
];
const ONSETS = [1000, 1700];

const [reference, ...rest] = process.argv.slice(2);
if (!reference) {
  console.error("Usage: node verify/actin.mjs REFERENCE_FOLDER [SEED…] [KEY=VALUE…]");
  process.exit(2);
}
const overrides = rest.filter((word) => word.includes("="));
const chosen = rest.filter((word) => !word.includes("="));

async function run(seed) {
  const settings = ["TOTAL_SIMULATION_TIME=1600", "TOT_FRAMES=200", `RAND_SEED=${seed}`, ...overrides];
  const input = join(reference, "actin", "cometparams.ini");
  const words = [join(root, "dist/simpipe.js"), "run", input, "--threads=1", ...settings.map((set) => `--set=${set}`)];
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  const [stats, result] = [new Map(), { seed }];
  for await (const line of createInterface({ input: child.stdout })) {
    const frame = JSON.parse(line);
    stats.set(frame.time, frame.stats);
    Object.assign(result, frame.summary);
  }
  if ((await exit)[0] !== 0) process.exit(1);
  return { ...result, stats };
}

const runs = [];
for (const seed of chosen.length ? chosen : [1, 2, 3]) runs.push(await run(seed));

const rounded = (value) => Number(value.toPrecision(value < 100 ? 3 : 5));
const meanOf = (name, time) => runs.reduce((sum, { stats }) => sum + (stats.get(time)?.[name] ?? NaN), 0) / runs.length;
for (const [name, values] of Object.entries(COMET)) {
  console.log(name);
  const row = (time, k) => ({
    time,
    "Comet's seed 1": values[k],
    "Comet's mean": COMET_MEANS[name]?.[k] ?? "",
    mean: rounded(meanOf(name, time)),
    ...Object.fromEntries(runs.map(({ seed, stats }) => [`seed ${seed}`, rounded(stats.get(time)?.[name] ?? NaN)])),
  });
  console.table(TIMES.map(row));
}

function judge(holds, claim) {
  console.log(`${holds ? "pass" : "FAIL"}  ${claim}`);
  if (!holds) process.exitCode = 1;
}

for (const [yardstick, figures] of Object.entries({ "seed 1": COMET, mean: COMET_MEANS })) {
  for (const [name, from, to, share] of LIMITS) {
    const offsets = TIMES.flatMap((time, k) =>
      time >= from && time <= to ? meanOf(name, time) / figures[name][k] - 1 : [],
    );
    const worst = Math.max(...offsets.map(Math.abs));
    const claim = `${name} within ${100 * share}% of Comet's ${yardstick} from ${from} to ${to} s`;
    judge(worst <= share, `${claim}: ${(100 * worst).toFixed(1)}%`);
  }
}
for (const { seed, onsetTime, peakSpeed } of runs) {
  const claim = `seed ${seed} breaks out: onset ${onsetTime} s (Comet ${COMET_ONSET}), top speed ${rounded(peakSpeed)} µm/s`;
  judge(onsetTime >= ONSETS[0] && onsetTime <= ONSETS[1], claim);
}
