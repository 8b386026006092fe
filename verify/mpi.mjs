// Runs the built commands under the real mpirun of this machine: Open MPI's and MPICH's, whichever are installed.
// Usage: node verify/mpi.mjs [PART OF A CHECK'S NAME…]
import { deepStrictEqual, ok } from "node:assert";
import { spawnSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { inScratch, root } from "../bench/measure.mjs";

const TOLERANCE = 1e-9;

/** Both stay on this machine and talk through shared memory. MPICH's idle ranks spin, so it gets fewer of them. */
const FAMILIES = [
  {
    name: "Open MPI",
    banner: /Open ?(MPI|RTE)/,
    ranks: [2, 3, 4],
    flags: ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--host", "localhost"],
    env: {
      OMPI_MCA_pml: "ob1",
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_oob_tcp_if_include: "lo",
      OMPI_MCA_mpi_yield_when_idle: "1",
    },
  },
  {
    name: "MPICH",
    banner: /HYDRA/,
    ranks: [2],
    flags: ["-launcher", "fork", "-hosts", "localhost"],
    env: { UCX_TLS: "self,sm" },
  },
];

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

function installedLaunchers() {
  const commands = ["mpirun.openmpi", "mpirun.mpich", "mpirun"];
  const banners = commands.map((command) => spawnSync(command, ["--version"], { encoding: "utf8" }).stdout ?? "");
  const launchers = FAMILIES.map((family) => ({
    ...family,
    command: commands[banners.findIndex((text) => family.banner.test(text))],
  }));
  return launchers.filter(({ command }) => command);
}

/** `launch` takes pairs of a count of ranks and a command line. `output` is for a launch that must succeed. */
function shellOf({ command, flags, env }, folder) {
  const launch = (...groups) => {
    const args = groups.flatMap(([ranks, [name, ...rest]]) => {
      const script = name === "probe" ? join(folder, "probe/probe.mjs") : join(root, "dist", `${name}.js`);
      return [":", "-np", `${ranks}`, process.execPath, script, ...rest];
    });
    const options = {
      cwd: folder,
      env: { ...process.env, ...env },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 120_000,
    };
    return spawnSync(command, [...flags, ...args.slice(1)], options);
  };
  const output = (ranks, line) => {
    const { status, stdout, stderr } = launch([ranks, line]);
    ok(status === 0, `${ranks} ranks ended with ${status}:\n${stderr}`);
    return { stdout, stderr };
  };
  return { launch, output };
}

/** The same shape, with numbers that differ by rounding only. */
function assertClose(actual, expected, path) {
  if (typeof expected === "number") {
    ok(
      Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected)),
      `${path} is ${actual}, not ${expected}`,
    );
  } else if (expected && typeof expected === "object") {
    deepStrictEqual(Object.keys(actual), Object.keys(expected), `${path} has another shape`);
    for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], `${path}.${key}`);
  } else deepStrictEqual(actual, expected, path);
}

function framesIn(dump) {
  const [header, ...frames] = dump.trim().split("\n").map(JSON.parse);
  ok(
    header.type === "header" && frames.every(({ type }) => type === "frame") && frames.at(-1).end,
    "not one whole dump",
  );
  return frames.map(({ step, box, stats, series, columns, summary }) => ({
    step,
    box,
    stats,
    series,
    columns,
    summary,
  }));
}

function cellsIn(csv) {
  const rows = csv.trim().split("\n");
  ok(rows.length > 2, "the table is empty");
  return rows.map((row) => row.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
}

function sameOnAllRanks(line, parse) {
  let alone;
  return ({ output }, ranks) => {
    alone ??= parse(output(1, line).stdout);
    for (const count of ranks) assertClose(parse(output(count, line).stdout), alone, `on ${count} ranks, result`);
  };
}

function endsWithOneMessage(status, message, ...groups) {
  return ({ launch }) => {
    const done = launch(...groups);
    const messages = done.stderr.split("\n").filter((line) => /^(simpipe|staticprops|dynamicprops|probe):/.test(line));
    ok(messages.length === 1 && message.test(messages[0]), `not one message that matches ${message}:\n${done.stderr}`);
    deepStrictEqual(done.status, status);
  };
}

function collectivesWork({ output }) {
  deepStrictEqual(output(3, ["probe"]).stderr, "probe: from every rank\nprobe: from the last rank\n");
}

function continuesExactly({ output }) {
  const lastFrame = (...args) => framesIn(output(2, ["simpipe", "run", ...args]).stdout).at(-1);
  output(2, ["simpipe", "run", "a.network", "--steps", "50", "-o", "half.ndjson", "--force"]);
  deepStrictEqual(lastFrame("half.ndjson"), lastFrame("a.network"));
}

const example = (name) => join(root, "examples", name);
const run = (input, ...flags) => ["simpipe", "run", input, "--precision", "double", "--encoding", "text", ...flags];
const molecular = readdirSync(example("")).filter((name) => name.endsWith(".omd"));

const CHECKS = {
  "collectives, and each warning once": collectivesWork,
  ...Object.fromEntries(molecular.map((name) => [name, sameOnAllRanks(run(example(name), "--steps", "4"), framesIn)])),
  "network, implicit, two threads a rank": sameOnAllRanks(run("a.network", "--threads", "2"), framesIn),
  "network, quasi-dynamic": sameOnAllRanks(run("a.network", "--set", "relaxation=quasi-dynamic"), framesIn),
  "network, continued": continuesExactly,
  staticprops: sameOnAllRanks(["staticprops", "argon.ndjson", "--gofr"], cellsIn),
  dynamicprops: sameOnAllRanks(["dynamicprops", "argon.ndjson", "--rcorr"], cellsIn),
  "an error on rank 0": endsWithOneMessage(2, /exists already/, [3, run("a.network", "-o", "argon.ndjson")]),
  "an error on the last rank": endsWithOneMessage(1, /absent/, [2, run("a.network")], [1, run("absent.network")]),
  "an error on two of three ranks": endsWithOneMessage(3, /probe failed/, [3, ["probe", "fail", "1,2"]]),
  "an error on every rank": endsWithOneMessage(1, /unstable/, [
    3,
    run("a.network", "--set", "relaxation=quasi-dynamic", "--set", "C=1e-9"),
  ]),
  "an error in an analysis": endsWithOneMessage(1, /absent/, [2, ["staticprops", "absent.ndjson", "--gofr"]]),
  "a misspelt flag": endsWithOneMessage(2, /stpes/, [2, run("a.network", "--stpes", "1")]),
};

/** A trajectory for the analyses, and a program that calls the MPI layer directly. */
async function prepare(folder) {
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

function passes(name, check) {
  try {
    check();
    console.log(`ok    ${name}`);
    return true;
  } catch (error) {
    console.log(`FAIL  ${name}\n${error.message.slice(0, 2000).replace(/^/gm, "        ")}`);
    return false;
  }
}

const wanted = process.argv.slice(2);
const results = await inScratch({ "a.network": NETWORK }, async ({ folder }) => {
  const launchers = installedLaunchers();
  if (launchers.length === 0) return [passes("mpirun", () => ok(false, "Install MPI (Debian: openmpi-bin)."))];
  await prepare(folder);
  return launchers.flatMap((launcher) =>
    Object.entries(CHECKS)
      .map(([name, check]) => [`${launcher.name}: ${name}`, () => check(shellOf(launcher, folder), launcher.ranks)])
      .filter(([name]) => wanted.length === 0 || wanted.some((part) => name.includes(part)))
      .map(([name, check]) => passes(name, check)),
  );
});
const failed = results.filter((passed) => !passed).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed || results.length === 0 ? 1 : 0;
