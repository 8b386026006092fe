// Memory is flat in the number of frames, for every reader, writer and step.
// It compares what is alive after a collection. A process's peak would mostly show how long the collector waits.
// Needs bzip2, xz and zstd. After a build:  npx tsx bench/memory-of-formats.ts [formats] [steps] [--frames 50]
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Frame, requireColumn, setWarningHandler, type Trajectory } from "@simpipe/core";
import { openTrajectory, saveTrajectory } from "@simpipe/io";
import { stepsIn, throughSteps } from "../packages/engine/src/transform/pipeline.ts";
import { ATOMS, GAS_FORMATS, writeGas } from "./gas-files.ts";
import { inScratch } from "./measure.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { frames: { type: "string", default: "50" } },
});
const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
const [SHORT, LONG] = [1, 10].map((times) => times * Number(values.frames));
/** Half of what the further frames would take in the smallest form, XTC's 3 bytes an atom. Buffers vary by less. */
const FLAT_MEGABYTES = (1.5 * ATOMS * (LONG - SHORT)) / 1e6;

const WRITTEN = ["xtc", "trr", "nc", "dcd", "gro", "pdb", "xyz", "lammpstrj", "dump", "trr.gz"];
const ONLY_WRITTEN = ["csv", "psf", "lmp", "omd"];
/** With small windows, which the short file fills too. A decoder holds one window. */
const COMPRESSORS = { bz2: "bzip2 -1", xz: "xz -0", zst: "zstd -1" };
const STEPS = [
  "--select O",
  "--whole",
  "--wrap molecules",
  "--unwrap",
  "--center 0",
  "--align O",
  "--translate 1,2,3 --rotate z,30 --scale 2 --box 90",
  "--replicate 2,1,1",
  "--centers molecules",
  "--smooth 5",
  "--column mass",
];

setFlagsFromString("--expose-gc");
const collect: () => void = runInNewContext("gc");
setWarningHandler(() => {});

async function liveMegabytes(): Promise<number> {
  // The buffers that one collection finds dead are freed after it.
  collect();
  await setImmediate();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

type Use = (trajectory: Trajectory) => Promise<void>;

const readAll: Use = async ({ frames }) => {
  for await (const frame of frames) requireColumn(frame, "position");
};

/** The most that is alive at the first frame, in the middle and near the end, beyond what was before the file was opened. */
async function heldBy(open: () => Promise<Trajectory>, use: Use, length: number): Promise<number> {
  const before = await liveMegabytes();
  const trajectory = await open();
  const sampled = [0, 0.5, 0.9].map((share) => Math.floor(share * length));
  const sizes: number[] = [];
  async function* frames(): AsyncGenerator<Frame> {
    let index = 0;
    for await (const frame of trajectory.frames) {
      yield frame;
      if (sampled.includes(index++)) sizes.push(await liveMegabytes());
    }
  }
  await use({ ...trajectory, frames: frames() });
  if (sizes.length < sampled.length) throw new Error(`${trajectory.name} ended early.`);
  return Math.max(...sizes) - before;
}

async function growthOf(
  what: string,
  open: (length: number) => Promise<Trajectory>,
  use = (_length: number) => readAll,
) {
  // The first pass loads and compiles code, which would hide as much growth.
  const held: number[] = [];
  for (const length of [SHORT, SHORT, LONG]) held.push(await heldBy(() => open(length), use(length), length));
  const [, short, long] = held;
  console.log(`${what}: ${short.toFixed(1)} MB, and ${long.toFixed(1)} MB for ten times the frames`);
  return long - short;
}

async function check(...measured: Parameters<typeof growthOf>): Promise<void> {
  if ((await growthOf(...measured)) < FLAT_MEGABYTES) return;
  console.log(`FAIL ${measured[0]} grows`);
  process.exitCode = 1;
}

await inScratch({}, async ({ folder, measure }) => {
  const pathOf = (length: number, extension: string): string => join(folder, `${length}.${extension}`);
  const openGas = (length: number): Promise<Trajectory> => openTrajectory(pathOf(length, "ndjson"));
  for (const format of wants("formats") ? GAS_FORMATS : ["ndjson"]) {
    for (const length of [SHORT, LONG]) writeGas(pathOf(length, format), format, length);
  }

  const keepAll: Use = async ({ frames }) => {
    const kept: Frame[] = [];
    for await (const frame of frames) kept.push(frame);
  };
  if ((await growthOf("as a control, keeping every frame", openGas, () => keepAll)) < FLAT_MEGABYTES) {
    throw new Error("The measurement does not see growth.");
  }

  for (const steps of wants("steps") ? STEPS : []) {
    await check(steps, async (length) => throughSteps(await openGas(length), stepsIn(steps.split(" "))));
  }
  if (!wants("formats")) return;
  for (const extension of [...WRITTEN, ...ONLY_WRITTEN]) {
    const save =
      (length: number): Use =>
      (trajectory) =>
        saveTrajectory(trajectory, pathOf(length, extension), { force: true });
    await check(`writing ${extension}`, openGas, save);
  }
  for (const [extension, program] of Object.entries(COMPRESSORS)) {
    for (const length of [SHORT, LONG]) measure(`${program} < ${length}.trr > ${length}.trr.${extension}`);
  }
  for (const extension of [...GAS_FORMATS, ...WRITTEN, ...Object.keys(COMPRESSORS).map((each) => `trr.${each}`)]) {
    const topology = extension === "mdcrd" ? pathOf(SHORT, "ndjson") : undefined;
    await check(`reading ${extension}`, (length) => openTrajectory(pathOf(length, extension), { topology }));
  }
});
