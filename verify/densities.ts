// The densities at 1 atm of liquids that are built with the defaults, against those that their models are known to have.
//   npx tsx verify/densities.ts [SPCE] [butane] [decane]
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SIMPIPE = resolve(import.meta.dirname, "../dist/simpipe.js");

/** Each box is about the smallest that holds its force field's whole cutoff. Times are in fs and densities in g/cm³. */
const LIQUIDS = [
  { name: "SPCE", count: 256, temperature: 298, start: 0.98, settle: 10e3, time: 260e3, known: 0.998, within: 0.004 },
  { name: "butane", count: 180, temperature: 273, start: 0.58, settle: 20e3, time: 150e3, known: 0.605, within: 0.008 },
  { name: "decane", count: 90, temperature: 298, start: 0.7, settle: 40e3, time: 140e3, known: 0.73, within: 0.01 },
];

const folder = mkdtempSync(join(tmpdir(), "densities-"));
const simpipe = (line: string): string =>
  execFileSync(process.execPath, [SIMPIPE, ...line.split(" ")], { cwd: folder, encoding: "utf8", stdio: "pipe" });

/** The error is that of the means of ten blocks. */
function meanAndError(values: readonly number[]): [mean: number, error: number] {
  const meanOf = (some: readonly number[]): number => some.reduce((a, b) => a + b) / some.length;
  const size = Math.floor(values.length / 10);
  const blocks = Array.from({ length: 10 }, (_, k) => meanOf(values.slice(k * size, (k + 1) * size)));
  const mean = meanOf(blocks);
  return [mean, Math.sqrt(meanOf(blocks.map((block) => (block - mean) ** 2)) / 9)];
}

const wanted = process.argv.slice(2);
for (const { name, count, temperature, start, settle, time, known, within } of LIQUIDS) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  simpipe(`build liquid ${name}:${count} --density ${start} -T ${temperature} -o ${name}.omd`);
  const keywords = ["ensemble=NPTi", `runTime=${time}`, "sampleTime=10000", "statusTime=100", "printBox=true"];
  simpipe(`run ${name}.omd --set ${keywords.join(" --set ")} --threads 1 -o ${name}.ndjson`);
  const [head, ...rows] = simpipe(`stats ${name}.ndjson --from ${settle}`).trim().split("\n");
  const column = head.split(",").findIndex((title) => title.startsWith("density"));
  const [mean, error] = meanAndError(rows.map((row) => Number(row.split(",")[column])));
  const agrees = Math.abs(mean - known) <= within;
  const verdict = `${agrees ? "within" : "NOT within"} ${known} ± ${within}`;
  console.log(`${name} at ${temperature} K: ${mean.toFixed(4)} ± ${error.toFixed(4)} g/cm³, ${verdict}`);
  if (!agrees) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
