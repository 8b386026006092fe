// Peak memory: flat in the number of frames for the utilities, and within --memory for dynamicprops.
// After a build:  npx tsx bench/memory.ts [flat] [budget] [--gigabytes 2]
import { appendFileSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { inScratch, type Scratch } from "./measure.ts";

const ATOMS = 20_000;
const SIDE = 100;
/** Garbage collection makes peaks vary by about this much. */
const FLAT_RATIO = 1.25;
const BUDGET_LIMIT_MB = 450;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { gigabytes: { type: "string", default: "2" } },
});
const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);

/** A dump of atoms that walk at random. */
function writeWalk(path: string, frames: number): void {
  let seed = 1;
  const uniform = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32 - 0.5;
  };
  const topology = { atomTypes: [{ name: "Ar", element: "Ar", mass: 39.948, radius: 1.7 }] };
  const header = { type: "header", format: "simpipe-dump", version: 1, units: { length: "Å", time: "fs" }, topology };
  appendFileSync(path, `${JSON.stringify(header)}\n`);
  const position = Float32Array.from({ length: 3 * ATOMS }, () => SIDE * uniform());
  const box = [SIDE, 0, 0, 0, SIDE, 0, 0, 0, SIDE];
  for (let step = 0; step < frames; step++) {
    for (let i = 0; i < position.length; i++) position[i] += uniform();
    const columns = { position: { dtype: "f32", base64: Buffer.from(position.buffer).toString("base64") } };
    appendFileSync(path, `${JSON.stringify({ type: "frame", step, time: 100 * step, box, columns })}\n`);
  }
}

function report(what: string, holds: boolean): void {
  console.log(`${holds ? "ok  " : "FAIL"} ${what}`);
  if (!holds) process.exitCode = 1;
}

function checkFlat({ folder, measure }: Scratch): void {
  const commands = ["staticprops --gofr --sele1 all --length 6", "dump2xyz", "dump2png -o last.png", "simpipe convert"];
  // The shorter is long enough for the garbage collector to have settled.
  const lengths = [200, 2000];
  for (const frames of lengths) writeWalk(join(folder, `${frames}.ndjson`), frames);
  for (const command of commands) {
    const [short, long] = lengths.map((frames) => measure(`${command} ${frames}.ndjson > /dev/null`).megabytes);
    report(
      `${command}: ${short.toFixed(0)} MB, and ${long.toFixed(0)} MB for ten times the frames`,
      long < FLAT_RATIO * short,
    );
  }
}

function checkBudget({ folder, measure }: Scratch): void {
  const gigabytes = Number(values.gigabytes);
  writeWalk(join(folder, "long.ndjson"), Math.ceil((gigabytes * 2 ** 30) / (24 * ATOMS)));
  mkdirSync(join(folder, "spill"));
  const command = "TMPDIR=spill dynamicprops --rcorr";
  const ample = measure(`${command} long.ndjson --memory ${3 * gigabytes}G`);
  console.log(`     ${gigabytes} GB of positions with ample memory: ${ample.megabytes.toFixed(0)} MB`);
  const lines = { file: `${command} long.ndjson --memory 256M`, pipe: `cat long.ndjson | ${command} --memory 256M` };
  for (const [source, line] of Object.entries(lines)) {
    const { megabytes, stdout } = measure(line);
    report(`--memory 256M from a ${source}: ${megabytes.toFixed(0)} MB`, megabytes < BUDGET_LIMIT_MB);
    report(`--memory 256M from a ${source} gives the same table`, stdout === ample.stdout);
  }
  // The pipe stays open, so that the signal comes while the temporary file is in use.
  const interrupt = "exec 3> fifo; cat long.ndjson >&3; kill -TERM $!; wait $!; test $? -eq 143";
  measure(`mkfifo fifo; ${command} --memory 64M < fifo & ${interrupt}`);
  report("no temporary file is left, also after a signal", readdirSync(join(folder, "spill")).length === 0);
}

if (wants("flat")) await inScratch({}, checkFlat);
if (wants("budget")) await inScratch({}, checkBudget);
