import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { lammpsFrame } from "../packages/io/src/formats/testing/memory.ts";
import { columnsOf, root, scratch } from "./shell.ts";

/** Atom i moves i/100 a frame along x, through a box of side 10. The mean of (i/100)² over 40 atoms is 0.05535. */
const MOVING = Array.from({ length: 60 }, (_, frame) => {
  const rows = Array.from({ length: 40 }, (_, i) => `${i + 1} 1 ${(((i + 1) * frame) % 1000) / 100} 5 5`);
  return lammpsFrame(5 * frame, "id type x y z", rows);
}).join("");

test("a pipe that does not fit the memory gives the file's table, and leaves nothing behind", () => {
  const { run, path } = scratch({ "run.lammpstrj": MOVING, "tmp/keep": "" });
  const ample = run("dynamicprops run.lammpstrj --rcorr --timestep 2");
  const { time, msd } = columnsOf(ample.stdout);
  expect([time[50], msd[50]]).toEqual([500, 138.375]);
  expect(ample.stderr).toMatch(/Diffusion constant: .* ± .* from lags 60 to 300 fs/);
  expect(run("gzip < run.lammpstrj | TMPDIR=tmp dynamicprops -r --timestep 2 --memory 64K").stdout).toBe(ample.stdout);
  expect(readdirSync(path("tmp"))).toEqual(["keep"]);
});

test("a temporary folder that cannot be written is named", () => {
  const { attempt } = scratch({ "run.lammpstrj": MOVING });
  const { status, stderr } = attempt("TMPDIR=missing dynamicprops run.lammpstrj --rcorr --memory 64K");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/temporary file in missing/)]);
});

test("kill -9 leaves no temporary file", async () => {
  const { env, path } = scratch({ "tmp/keep": "" });
  const child = spawn("dynamicprops", ["--rcorr", "--memory", "64K"], { env: { ...env, TMPDIR: path("tmp") } });
  // The write ends only when all but a pipe's worth has been read, which is long after the first spill.
  await new Promise((resolve) => child.stdin.write(MOVING + "\n".repeat(4e6), resolve));
  child.kill("SIGKILL");
  expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
  expect(readdirSync(path("tmp"))).toEqual(["keep"]);
});

test("shards merge into the table of a single run, if they belong together", () => {
  const { run, attempt } = scratch({ a: MOVING, b: MOVING.replace(" 5 5", " 5 6") });
  run(
    "for k in 1 2; do dynamicprops a --rcorr --shard $k/2 -o $k.partial; done; dynamicprops b --rcorr --shard 2/2 > b.partial",
  );
  const [single, merged] = [run("dynamicprops a --rcorr"), run("cat 2.partial 1.partial | dynamicprops --merge")];
  expect([merged.stdout, merged.stderr]).toEqual([single.stdout, single.stderr]);
  expect(attempt("dynamicprops --merge 1.partial b.partial")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/another input/),
  });
});

test("-i names the output as OOPSE does", () => {
  const { run, read } = scratch({ "run.dump": MOVING });
  expect(run("dynamicprops -i run.dump -r --sele1 'select all' --sele2 'select all'").stdout).toBe("");
  expect(read("run.rcorr")).toMatch(/^# Mean square displacement\n[\s\S]*\n5\t0.05535\n/);
});

test("slabs, windows and error bars survive shards, and OpenMD's file has its four blocks", () => {
  const { run, read } = scratch({ "run.dump": MOVING });
  const flags = "--rcorrZ --privilegedAxis x -z 2 --tcorr 20 --tsep 5 --errors";
  const merged = run(`for k in 1 2; do dynamicprops run.dump ${flags} --shard $k/2; done | dynamicprops --merge`);
  const { time, x, msd, msd_error } = columnsOf(merged.stdout);
  expect([time.length, x.slice(0, 2), msd_error[2] > 0]).toEqual([8, [2.5, 7.5], true]);
  run(`dynamicprops -i run.dump ${flags}`);
  expect(read("run.rcorrZ").split("&\n")).toHaveLength(4);
  expect(read("run.rcorrZ")).toContain(`\n5\t${msd[2]}\t${msd[3]}\n`);
});

test("a program's own correlation is measured and summed on threads", () => {
  const program = `import { appendFileSync } from "node:fs";
    import { threadId } from "node:worker_threads";
    import { defineCorrelation, registerCorrelation, runDynamicprops } from "${pathToFileURL(join(root, "dist/library/index.js"))}";
    let hasSummed = false;
    export const own = defineCorrelation({
      name: "own", module: import.meta.url, summary: "", options: {}, width: 1,
      measure(snapshot, indices) {
        appendFileSync("threads", "measure " + threadId + "\\n");
        return Array.from(indices, () => snapshot.index);
      },
      product([earlier], [later]) {
        if (!hasSummed) appendFileSync("threads", "sum " + threadId + "\\n");
        hasSummed = true;
        return later - earlier;
      },
    });
    registerCorrelation(own);
    await runDynamicprops();`;
  const { run, read } = scratch({ "own.mjs": program, run: MOVING });
  expect(columnsOf(run("node own.mjs run --own --threads 2 --max-lag 15").stdout).own).toEqual([0, 1, 2, 3]);
  expect(read("threads")).toMatch(/measure 0.*measure [1-9].*sum [1-9]/s);
});

test.each([
  ["run --sfg", 2, /--sfg belongs to OpenMD's spectroscopic maps/],
  ["run", 2, /Add one, such as --rcorr/],
  ["run --rcorr --memory lots", 2, /--memory must be a size/],
  ["run --dcorr", 1, /none of the selected objects has any dipole/],
])("dynamicprops %s is refused", (args, status, message) => {
  expect(scratch({ run: MOVING }).attempt(`dynamicprops ${args}`)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
