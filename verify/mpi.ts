// Runs the built commands under the real mpirun of this machine: Open MPI's and MPICH's, whichever are installed.
// Usage: npm run verify:mpi [-- PART OF A CHECK'S NAME…]
import { deepStrictEqual, ok } from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { inScratch, root } from "../bench/measure.ts";
import { FEATURES, filesOf } from "../packages/engine/src/models/md/testing/samples.ts";
import { installedLaunchers, type RankGroup, type Shell, shellOf } from "./mpi/launchers.ts";
import { assertClose, cellsIn, framesIn } from "./mpi/results.ts";

/** Throws if it fails. `ranks` are the counts of ranks to compare with one rank. */
type Check = (shell: Shell, ranks: number[]) => void;

/** Links break, bonds open and the stop rules are checked, all within 100 steps. */
const NETWORK = `MAXBOUND_X = 100
MAXBOUND_Y = 30
mesh_spacing = 5
weight_goal = 60000
SACBONDS = true
IMPLEMENT_PBC = true
long_range_random = 4
crack = 50 15 20 6 20
ae = 0.985
vel_y = 20
TIME_STEP = 0.01
SIM_TIME = 1
C = 0.01
max_iter = 5
frame_interval = 50
`;

/** One molecule, so that every rank but the first has no atoms. The lists' estimate decides when they are rebuilt. */
const LONE_GROUPS = `<OpenMD version=2>
<MetaData>
molecule{
  name = "butane";
  atom[0]{ type = "CH3"; position(0, 0, 0); }
  atom[1]{ type = "CH2"; position(0.83874, 0, 1.29155); }
  atom[2]{ type = "CH2"; position(0, 0, 2.58311); }
  atom[3]{ type = "CH3"; position(0.83874, 0, 3.87466); }
  bond{ members(0, 1); } bond{ members(1, 2); } bond{ members(2, 3); }
  cutoffGroup{ members(0, 1); } cutoffGroup{ members(2, 3); }
}
component{ type = "butane"; nMol = 1; }
forceField = "TraPPE"; density = 0.025; seed = 1;
cutoffRadius = 7; skinThickness = 0.05; verletBufferTolerance = 1e-12;
ensemble = NVE; targetTemp = 300; dt = 2; runTime = 200; sampleTime = 200; statusTime = 200;
</MetaData>
</OpenMD>
`;

function sameOnAllRanks(line: string[], parse: (stdout: string) => unknown): Check {
  let alone: unknown;
  return ({ output }, ranks) => {
    alone ??= parse(output(1, line).stdout);
    for (const count of ranks) assertClose(parse(output(count, line).stdout), alone, `on ${count} ranks, result`);
  };
}

function endsWithOneMessage(status: number, message: RegExp, ...groups: RankGroup[]): Check {
  return ({ launch }) => {
    const done = launch(...groups);
    const messages = done.stderr.split("\n").filter((line) => /^(simpipe|staticprops|dynamicprops|probe):/.test(line));
    ok(messages.length === 1 && message.test(messages[0]), `not one message that matches ${message}:\n${done.stderr}`);
    deepStrictEqual(done.status, status);
  };
}

function collectivesWork({ output }: Shell): void {
  deepStrictEqual(output(3, ["probe"]).stderr, "probe: from every rank\nprobe: from the last rank\n");
}

/** `steps` in one run, or stopped after `part` of them and continued, on two ranks. */
function continuesExactly(line: string[], part: number, steps: number): Check {
  return ({ output }) => {
    const lastColumns = (words: string[]) => framesIn(output(2, words).stdout).at(-1)?.columns;
    output(2, [...line, "--steps", `${part}`, "-o", "part.ndjson", "--force"]);
    const continued = lastColumns(run("part.ndjson", "--steps", `${steps - part}`));
    deepStrictEqual(continued, lastColumns([...line, "--steps", `${steps}`]));
  };
}

function sampleChecks({ name, folder }: { name: string; folder: string }): [name: string, check: Check][] {
  const settings = ["statusTime=4", "outputForceVector=true", "skinThickness=0.1"].map((each) => `--set=${each}`);
  const line = run(`${folder}/main.omd`, "--allow-idle", ...settings);
  return [
    [name, sameOnAllRanks([...line, "--steps", "12"], framesIn)],
    [`${name}, continued`, continuesExactly(line, 5, 12)],
  ];
}

const example = (name: string): string => join(root, "examples", name);
const RUN_FLAGS = ["--precision", "double", "--encoding", "text"];
const run = (input: string, ...flags: string[]): string[] => ["simpipe", "run", input, ...RUN_FLAGS, ...flags];
const molecular = readdirSync(example("")).filter((name) => name.endsWith(".omd"));
/** The small systems of the unit tests, which among them have every kind of force, constraint and ensemble. */
const samples = Object.entries(FEATURES).map(([name, sample], k) => ({
  name,
  folder: `sample${k}`,
  files: filesOf(sample),
}));

const CHECKS: Record<string, Check> = {
  "collectives, and each warning once": collectivesWork,
  ...Object.fromEntries(molecular.map((name) => [name, sameOnAllRanks(run(example(name), "--steps", "4"), framesIn)])),
  ...Object.fromEntries(samples.flatMap(sampleChecks)),
  "cutoff groups and a tolerance, with empty ranks": sameOnAllRanks(run("groups.omd"), framesIn),
  "network, implicit, two threads a rank": sameOnAllRanks(run("a.network", "--threads", "2"), framesIn),
  "network, quasi-dynamic": sameOnAllRanks(run("a.network", "--set", "relaxation=quasi-dynamic"), framesIn),
  "network, continued": continuesExactly(run("a.network"), 50, 100),
  rerun: sameOnAllRanks(
    ["simpipe", "rerun", "argon.ndjson", "--stats", "heat-flux", "--precision", "double", "--encoding", "text"],
    framesIn,
  ),
  staticprops: sameOnAllRanks(["staticprops", "argon.ndjson", "--gofr"], cellsIn),
  dynamicprops: sameOnAllRanks(["dynamicprops", "argon.ndjson", "--rcorr"], cellsIn),
  "an error on rank 0": endsWithOneMessage(2, /exists already/, [3, run("a.network", "-o", "argon.ndjson")]),
  "an error on the last rank": endsWithOneMessage(1, /absent/, [2, run("a.network")], [1, run("absent.network")]),
  "an error on two of three ranks": endsWithOneMessage(3, /probe failed/, [3, ["probe", "fail", "1,2"]]),
  "an error on every rank": endsWithOneMessage(1, /unstable/, [
    3,
    run("a.network", "--set", "relaxation=quasi-dynamic", "--set", "C=1e-9"),
  ]),
  "ranks with different inputs": endsWithOneMessage(
    2,
    /different inputs/,
    [1, run("a.network", "--set", "seed=1")],
    [1, run("a.network", "--set", "seed=2")],
  ),
  "ranks with different options": endsWithOneMessage(
    2,
    /different options/,
    [1, ["staticprops", "argon.ndjson", "--gofr", "-l", "8"]],
    [1, ["staticprops", "argon.ndjson", "--gofr", "-l", "9"]],
  ),
  "plain srun": ({ alone }) => {
    const step = { SLURM_STEP_NUM_TASKS: "2", SLURM_PROCID: "0", SLURM_JOB_ID: "1", SLURM_STEP_ID: "0" };
    const { status, stderr } = alone(run("a.network"), step);
    ok(status === 1 && /^simpipe: .*--mpi/s.test(stderr), stderr);
  },
  "an error in an analysis": endsWithOneMessage(1, /absent/, [2, ["staticprops", "absent.ndjson", "--gofr"]]),
  "a misspelt flag": endsWithOneMessage(2, /stpes/, [2, run("a.network", "--stpes", "1")]),
};

/** The samples, a trajectory for the analyses, and a program that calls the MPI layer directly. */
async function prepare(folder: string): Promise<void> {
  for (const sample of samples) {
    mkdirSync(join(folder, sample.folder));
    for (const [name, text] of Object.entries(sample.files)) writeFileSync(join(folder, sample.folder, name), text);
  }
  const args = ["run", example("argon.omd"), "--steps", "40", "--set", "sampleTime=20", "-o", "argon.ndjson"];
  const { status, stderr } = spawnSync(process.execPath, [join(root, "dist/simpipe.js"), ...args], { cwd: folder });
  ok(status === 0, `simpipe failed; is it built?\n${stderr}`);
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  await build({
    entryPoints: [join(root, "packages/compute/src/mpi/testing/probe.ts")],
    outdir: join(folder, "probe"),
    outExtension: { ".js": ".mjs" },
    ...{ bundle: true, splitting: true, format: "esm", platform: "node", external: ["koffi"] },
  });
}

function passes(name: string, check: () => void): boolean {
  try {
    check();
    console.log(`ok    ${name}`);
    return true;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    console.log(`FAIL  ${name}\n${message.slice(0, 2000).replace(/^/gm, "        ")}`);
    return false;
  }
}

const wanted = process.argv.slice(2);
const results = await inScratch({ "a.network": NETWORK, "groups.omd": LONE_GROUPS }, async ({ folder }) => {
  const launchers = installedLaunchers();
  if (launchers.length === 0) return [passes("mpirun", () => ok(false, "Install MPI (Debian: openmpi-bin)."))];
  await prepare(folder);
  const outcomes: boolean[] = [];
  for (const launcher of launchers) {
    for (const [title, check] of Object.entries(CHECKS)) {
      const name = `${launcher.name}: ${title}`;
      if (wanted.length > 0 && !wanted.some((part) => name.includes(part))) continue;
      outcomes.push(passes(name, () => check(shellOf(launcher, folder), launcher.ranks)));
    }
  }
  return outcomes;
});
const failed = results.filter((passed) => !passed).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed || results.length === 0 ? 1 : 0;
