// Checks that 1, 2, 3 and 4 MPI ranks give the same molecular dynamics, and that a run on several continues bit for bit.
// Usage: node verify/md-ranks.mjs [LAUNCHER AND ITS FLAGS]
import { deepStrictEqual } from "node:assert";
import { build } from "esbuild";
import { inScratch, root } from "../bench/measure.mjs";

const TOLERANCE = 1e-9;
const OPEN_MPI =
  "mpirun --allow-run-as-root --oversubscribe --host localhost --mca btl self,vader --mca mpi_yield_when_idle 1";
const launcher = process.argv.slice(2).join(" ") || OPEN_MPI;

async function loadSamples() {
  const entryPoints = [`${root}/packages/engine/src/models/md/testing/samples.ts`];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", platform: "node", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}

/** The largest difference between two frames' numbers, each relative to the larger of its size and 1. */
function difference(a, b) {
  if (typeof a === "number") return Math.abs(a - b) / Math.max(1, Math.abs(a));
  deepStrictEqual(Object.keys(b), Object.keys(a));
  return Math.max(0, ...Object.keys(a).map((key) => difference(a[key], b[key])));
}

function check(measure) {
  const lastFrame = (ranks, args) => {
    const { stdout } = measure(
      `${launcher} -np ${ranks} simpipe run ${args} --encoding text -o out.ndjson --force && tail -1 out.ndjson`,
    );
    const { box, stats, columns, series } = JSON.parse(stdout);
    return { box, stats, columns, series };
  };
  const input = "main.omd --precision double --set statusTime=4 --set outputForceVector=true --set skinThickness=0.1";
  const [alone, ...shared] = [1, 2, 3, 4].map((ranks) => lastFrame(ranks, `${input} --steps 12`));
  lastFrame(2, `${input} --steps 5`);
  measure("mv out.ndjson part.ndjson");
  deepStrictEqual(lastFrame(2, "part.ndjson --steps 7").columns, shared[0].columns);
  return Math.max(...shared.map((frame) => difference(alone, frame)));
}

const { FEATURES, filesOf } = await loadSamples();
for (const [name, sample] of Object.entries(FEATURES)) {
  const worst = await inScratch(filesOf(sample), ({ measure }) => check(measure));
  console.log(`${worst < TOLERANCE ? "ok  " : "FAIL"} ${name}: ranks differ by ${worst.toExponential(1)}`);
  if (!(worst < TOLERANCE)) process.exitCode = 1;
}
