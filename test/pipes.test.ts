// Commands among other processes: pipes that they share, and batch jobs that are watched.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { defaultBackend } from "@simpipe/compute";
import { expect, test } from "vitest";
import { ARGON, launch, until } from "./argon.ts";
import { columnsOf, framesOf, scratch } from "./shell.ts";

test("a command leaves alone the pipes that it shares with tee and does not use", () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 1000 -o a.ndjson");
  const readers = ">(staticprops --gofr --threads 2 -o g.csv 2>&1) >(dump2xyz -o a.xyz)";
  shell.run(`{ sleep 1; cat a.ndjson; } | tee ${readers} | { sleep 2; cat; } > copy; cmp a.ndjson copy`);
  expect(shell.read("g.csv")).toMatch(/^r,g,/);
});

test("what a plugin prints goes to stderr", () => {
  const plugin =
    'export default { steppables: [{ step(t) { console.log("at", t.step); process.stdout.write("raw"); } }] };';
  const { stdout, stderr } = scratch({ "p.mjs": plugin }).run(
    "simpipe init cellsort && simpipe run cellsort.xml --plugin p.mjs --steps 1",
  );
  expect([framesOf(stdout).length, stderr]).toEqual([2, expect.stringContaining("at 1\nraw")]);
});

test.each(["argon.omd", "actin.ini", "notch.network", "cellsort.xml"])(
  "%s runs from a pipe as from its file",
  (name) => {
    const { run } = scratch();
    const flags = "--steps 2 --set seed=4";
    const [direct, piped] = [`simpipe init ${name} && simpipe run ${name}`, `gzip < ${name} | simpipe run -`].map(
      (line) => framesOf(run(`${line} ${flags}`).stdout).map(({ stats, columns }) => [stats, columns]),
    );
    expect(piped).toEqual(direct);
  },
);

test("a stride over the frames keeps every row of the stats", () => {
  const { run } = scratch({ "argon.omd": ARGON });
  const { time } = columnsOf(run("simpipe run argon.omd --steps 200 | simpipe convert -n 5 | simpipe stats").stdout);
  expect(time).toEqual(Array.from({ length: 21 }, (_, row) => 100 * row));
});

test.each([
  ["stdout", "exec simpipe run argon.omd --set sampleTime=10"],
  ["a named pipe", "mkfifo pipe; exec simpipe run argon.omd -o pipe 3<> pipe"],
])("SIGTERM ends a run that is blocked on %s", async (_, line) => {
  const shell = scratch({ "argon.omd": ARGON });
  const { child } = launch(shell, ["bash", "-c", line], ["ignore", "pipe", "pipe"]);
  await once(child.stderr, "data");
  await new Promise((resolve) => setTimeout(resolve, 700));
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
});

test("a batch job logs its settings once, and --quiet keeps that back", () => {
  const { run } = scratch({ "argon.omd": ARGON });
  expect(run("simpipe run argon.omd --steps 5").stderr).toBe(
    `Running 5 steps of md: 108 objects, NVT, dt 10 fs, cutoff 8 Å (shifted_force), ${defaultBackend()} back end, mixed precision, 1 thread.\n`,
  );
  expect(run("simpipe run argon.omd --steps 5 --quiet").stderr).toBe("");
});

test("more threads than bound cores get a warning, and the default keeps to those cores", () => {
  const { run } = scratch({ "argon.omd": ARGON.replace("108", "4000") });
  const bound = "taskset -c $(taskset -cp $$ | grep -oP ': \\K\\d+') simpipe run argon.omd --steps 0";
  expect(run(`${bound} > a.ndjson`).stderr).toMatch(/precision, 1 thread\.\n$/);
  expect(run(`${bound} --threads 2 > a.ndjson`).stderr).toContain("2 threads share the 1 core");
});

test("stats --follow prints rows while the run goes on, and ends with it", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const watcher = launch(shell, ["bash", "-c", "exec simpipe stats a.ndjson --follow -c temperature > followed.csv"]);
  const run = launch(shell, "simpipe run argon.omd --steps 100000000 -o a.ndjson".split(" "));
  await until(() => existsSync(shell.path("followed.csv")) && shell.read("followed.csv").length > 500);
  run.child.kill("SIGTERM");
  expect(await watcher.closed).toEqual([0, null]);
  shell.run("simpipe stats a.ndjson -c temperature | cmp - followed.csv");
  shell.run("simpipe stats a.ndjson -c temperature --follow | cmp - followed.csv");
});

test("a sweep of more runs than a Slurm array may have gives each task several", () => {
  const { run } = scratch({ "argon.omd": ARGON });
  const script = run("simpipe sweep argon.omd --seeds 2100 --steps 0 --slurm | tee job.sh").stdout;
  expect(script).toContain("--array=0-1000\n");
  const { stderr } = run("SLURM_ARRAY_TASK_ID=7 sh job.sh");
  expect(stderr.match(/seed=\d+/g).sort()).toEqual(["seed=1009", "seed=2010", "seed=8"]);
});

test("without V8's flags a run has the same result, to rounding", () => {
  const { run } = scratch({ "argon.omd": ARGON });
  const [tuned, plain] = ["", "SIMPIPE_V8_FLAGS=off"].map(
    (setting) => framesOf(run(`${setting} simpipe run argon.omd --steps 20 --precision double`).stdout).at(-1).stats,
  );
  expect(plain.potentialEnergy).toBeCloseTo(tuned.potentialEnergy, 8);
});
