// What the analysis runner gives every command.
import { expect, test } from "vitest";
import { lammpsFrame } from "../packages/io/src/formats/testing/memory.ts";
import { arrows, cube, gas, LOOSE } from "../packages/staticprops/src/testing/systems.ts";
import { dumpOf } from "./molecules.ts";
import { columnsOf, root, scratch } from "./shell.ts";

const dump = dumpOf(LOOSE, ...Array.from({ length: 40 }, (_, k) => arrows(k, gas(k, 80, cube(10)), cube(10))));

test("a series prints a frame's row before the next frame has come, and in order from any threads", () => {
  const { run, read } = scratch({ "run.ndjson": dump });
  const waitForRow =
    "for i in $(seq 600); do [ $(wc -l < rows.csv) -ge 2 ] && break; sleep 0.1; done; cp rows.csv early.csv";
  run(
    `touch rows.csv; (head -2 run.ndjson; ${waitForRow}; tail -n +3 run.ndjson) | staticprops --p2 --threads 3 >> rows.csv`,
  );
  run("staticprops run.ndjson --p2 --threads 1 -o whole.csv");
  expect(columnsOf(read("early.csv")).time).toEqual([0]);
  expect(read("rows.csv")).toBe(read("whole.csv"));
});

const program = (module) => `import { threadId } from "node:worker_threads";
import { addStates, defineAnalysis, registerAnalysis, runStaticprops } from "${root}/dist/library/index.js";
export const where = defineAnalysis({
  name: "where", summary: "", options: {}, module: ${module},
  start: () => ({ frames: 0, inWorkers: 0 }),
  accumulate(state) { state.frames += 1; state.inWorkers += threadId > 0 ? 1 : 0; },
  merge: addStates,
  finish: (state) => ({ title: "", axes: 0, columns: Object.entries(state).map(([name, n]) => ({ name, values: [n] })), notes: {} }),
});
registerAnalysis(where);
await runStaticprops();
`;

test.each([
  ["import.meta.url", true],
  ["undefined", false],
])("a user's analysis with the module %s sees every frame once, beside a threaded one", (module, isThreaded) => {
  const { run, read } = scratch({ "run.ndjson": dump, "mine.mjs": program(module) });
  const { stderr } = run(
    "node mine.mjs run.ndjson --where --p2 --threads 2 -o a.csv && staticprops run.ndjson --p2 -o p2.csv",
  );
  const { frames, inWorkers } = columnsOf(read("a.where.csv"));
  expect([frames[0], inWorkers[0] > 0]).toEqual([40, isThreaded]);
  expect(stderr.includes('add "module: import.meta.url,"')).toBe(!isThreaded);
  expect(read("a.p2.csv")).toBe(read("p2.csv"));
});

test("a module that would start threads in each thread, or that is missing, is refused", () => {
  const calling = `await analyse(await openTrajectory("run.ndjson"), { where: {} }, { threads: 2 });`;
  const { attempt } = scratch({
    "run.ndjson": dump,
    "calls.mjs": program("import.meta.url")
      .replace("addStates,", "addStates, analyse, openTrajectory,")
      .replace("await runStaticprops();", calling),
    "lost.mjs": program('"file:///missing.mjs"'),
  });
  expect(attempt("node calls.mjs").stderr).toContain("a file of its own");
  expect(attempt("node lost.mjs run.ndjson --where --threads 2").stderr).toMatch(
    /^staticprops: the module of "where" cannot be imported/m,
  );
});

test("a type that first comes in a late frame can be selected, converted and drawn from a pipe", () => {
  const rows = (step) => ["1 1 1 1 1", ...(step > 0 ? [`2 3 ${step} 1 1`] : [])];
  const late = [0, 1, 2, 3].map((step) => lammpsFrame(step, "id type x y z", rows(step))).join("");
  const { run, attempt } = scratch({ late });
  const piped = "cat late | simpipe convert |";
  expect(columnsOf(run(`${piped} dynamicprops --rcorr --sele1 'type == 3'`).stdout).msd).toEqual([0, 1, 4]);
  expect(JSON.parse(run(`${piped} simpipe info --json`).stdout).atomTypes.map(({ number }) => number)).toEqual([1, 3]);
  expect(run(`${piped} dump2xyz -s 'type == 3'`).stdout.match(/^\d+$/gm)).toEqual(["0", "1", "1", "1"]);
  run(`${piped} dump2png --color type --width 100 -o a.png`);
  expect(attempt(`${piped} dump2xyz -s 'type == 2' -o a.xyz`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("can never match"),
  });
  const header = JSON.parse(run("simpipe convert late -o a.ndjson && head -1 a.ndjson").stdout);
  expect(header.topology.atomTypes).toHaveLength(2);
});
