import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { arrows, cube, gas, LOOSE, largestGap } from "../packages/staticprops/src/testing/systems.ts";
import { dumpOf } from "./molecules.ts";
import { columnsOf, root, scratch } from "./shell.ts";

const dumpIn = (sides) => dumpOf(LOOSE, ...sides.map((side, k) => arrows(k, gas(k, 80, cube(side)), cube(side))));
const files = { "run.ndjson": dumpIn(Array(23).fill(10)), "shrinks.ndjson": dumpIn([10, 10, 8, 10, 10]) };
const numbers = (csv) => Object.values(columnsOf(csv)).flat();

it("gives the same tables and error bars from one thread, from three on a pipe, and from merged shards", () => {
  const { run, read, attempt } = scratch(files);
  const job = "staticprops --gofr --p2 --r_omega -r 5 -a 2 --errors";
  run(`${job} run.ndjson --threads 1 -o one.csv && cat run.ndjson | ${job} --threads 3 -o three.csv`);
  run(
    `for k in 1 2; do ${job} run.ndjson --shard $k/2 > $k.partial; done; staticprops --merge 2.partial 1.partial -o merged.csv`,
  );
  expect(read("one.gofr.csv")).toMatch(/^r,g,coordination,g_error,coordination_error\n/);
  for (const name of ["three.gofr", "three.p2", "three.r_omega", "merged.gofr", "merged.p2", "merged.r_omega"]) {
    expect(largestGap(numbers(read(`${name}.csv`)), numbers(read(`${name.replace(/\w+/, "one")}.csv`)))).toBeLessThan(
      1e-10,
    );
  }
  expect(attempt("staticprops --merge 1.partial")).toMatchObject({ status: 1, stderr: expect.stringContaining("gap") });
  const other = attempt("staticprops --merge --gofr -r 6 1.partial 2.partial");
  expect(other).toMatchObject({ status: 2, stderr: expect.stringContaining("--nrbins") });
});

it("refuses to merge a curve into a cube", () => {
  const refused = scratch().attempt(`staticprops --merge "${root}/test/fixtures/staticprops-v1.partial" -o g.cube`);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("--gofr does not give a grid") });
});

it("names its files after -i, in OpenMD's layout, and writes a cube", () => {
  const { run, read } = scratch(files);
  const { stderr } = run(
    "staticprops -i run.ndjson --r_theta --p2 -r 4 -a 3 -n 5; staticprops run.ndjson --gxyz -r 2 -l 4 -o g.cube",
  );
  const rows = read("run.gofrt")
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"));
  expect(rows.map((row) => row.split("\t").length)).toEqual([3, 3, 3, 3]);
  expect(stderr).toMatch(/Wrote run.p2\nmean p2 = 0\.\d+ ± /);
  // The first voxel's centre lies 1 Å, or 1.889726 bohr, below the origin along each axis.
  const cubeLines = read("g.cube").trimEnd().split("\n");
  expect(cubeLines[2].trim().split(/\s+/)).toEqual(["1", "-1.889726", "-1.889726", "-1.889726"]);
  expect(cubeLines).toHaveLength(7 + 4);
});

it.each([
  ["run.ndjson --gofr --p2", 2, /cannot share stdout/],
  ["run.ndjson --gofr --sele2 'Arrow and'", 1, /--sele2: column 10/],
  ["shrinks.ndjson --gofr -l 5 --threads 2", 1, /beyond half the box.* at time 20/],
])("refuses %s", (args, status, message) => {
  expect(scratch(files).attempt(`staticprops ${args}`)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

it("says so when a worker thread dies, and writes no table", () => {
  const killer = 'if (!require("node:worker_threads").isMainThread) process.exit(1);';
  const { attempt, folder } = scratch({ ...files, "killer.cjs": killer });
  const died = attempt("NODE_OPTIONS='--require ./killer.cjs' staticprops run.ndjson --gofr --threads 2 -o g.csv");
  expect(died).toMatchObject({ status: 1, stderr: expect.stringContaining("a worker thread died") });
  expect(readdirSync(folder)).not.toContain("g.csv");
});
