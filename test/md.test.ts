import { expect, test } from "vitest";
import { FEATURES, filesOf, omdOf } from "../packages/engine/src/models/md/testing/samples.ts";
import { framesOf, scratch } from "./shell.ts";

const LIQUID = { counts: { argon: 27 }, keywords: "runTime = 40; sampleTime = 20;" };
const withoutRows = ({ series: _rows, ...frame }) => frame;

test("a dump alone continues a run bit for bit", () => {
  const { run } = scratch(filesOf(FEATURES["Langevin dynamics"]));
  const flags = "--set sampleTime=20 --set runTime=60 --set skinThickness=0.1";
  const unbroken = framesOf(run(`simpipe run main.omd ${flags}`).stdout);
  run(`simpipe run main.omd ${flags} --steps 13 --encoding text -o part.ndjson && rm *.omd *.frc *.hydro`);
  const continued = framesOf(run("simpipe run part.ndjson").stdout);
  expect(continued.map(({ step }) => step)).toEqual([13, 20, 30]);
  expect(continued.slice(1)).toEqual(unbroken.slice(2));
});

test("an interrupted run says how to continue, and then ends as the unbroken one does", () => {
  const { run, attempt, read } = scratch(filesOf({ counts: { hook: 27 }, keywords: "ensemble = NVT; runTime = 1e9;" }));
  const stopped = attempt(`simpipe run main.omd -o run.ndjson &
    until [ "$(cat run.ndjson 2>/dev/null | wc -l)" -ge 2 ]; do sleep 0.02; done; kill -INT $!; wait $!`);
  expect([stopped.status, stopped.stderr]).toEqual([
    130,
    expect.stringContaining("simpipe run run.ndjson -o run.ndjson"),
  ]);
  const { step } = framesOf(read("run.ndjson")).at(-1);
  run("simpipe run run.ndjson -o run.ndjson --steps 20");
  const unbroken = framesOf(run(`simpipe run main.omd --steps ${step + 20}`).stdout);
  expect(withoutRows(framesOf(read("run.ndjson")).at(-1))).toEqual(withoutRows(unbroken.at(-1)));
});

test("minimize writes an input that is ready to run", () => {
  const { run } = scratch(
    filesOf({ counts: { hook: 27 }, keywords: "runTime = 20; minimizer{ useMinimizer = true; }" }),
  );
  const { stderr } = run("simpipe minimize main.omd --method CG --steps 30 -o relaxed.omd");
  const lowest = Number(/potentialEnergy: (\S+)/.exec(stderr)?.[1]);
  const frames = framesOf(run("simpipe run relaxed.omd").stdout);
  expect(stderr).toContain("conjugate gradient");
  expect(frames.map(({ time }) => time)).toEqual([0, 20]);
  expect(frames[0].stats.potentialEnergy).toBeCloseTo(lowest, 3);
  const onward = framesOf(
    run("simpipe minimize main.omd --method CG --steps 30 -o low.ndjson && simpipe run low.ndjson").stdout,
  );
  expect(onward[1].stats.totalEnergy).toBeCloseTo(frames[1].stats.totalEnergy, 3);
});

test.each([
  ["a misspelt keyword", "runTime", "runTim", /main\.omd:\d+: unknown keyword "runTim"\n.*"runTime"/],
  ["a missing include", "<MetaData>", '<MetaData>\n#include "gone.inc"', /main\.omd:3: cannot find .*"gone\.inc"/],
  ["an unknown atom type", '"Ar"', '"Arr"', /main\.omd:3: .*"Arr" is not in .*Test\.frc/],
  ["a wrong object count", "nMol = 27", "nMol = 28", /main\.omd:\d+: .*27.*28/s],
  ["a cutoff beyond half the box", "cutoffRadius = 5.5", "cutoffRadius = 7", /main\.omd:\d+: .*cutoff.*half/s],
  ["a missing dt", "dt = 2;", "", /main\.omd: a run needs dt/],
  ["three missing keywords", /dt = 2;|runTime = 40;|ensemble = \w+;/g, "", /needs ensemble, dt and runTime, which/],
])("%s ends with a message and status 1", (_, right, wrong, message) => {
  const { attempt } = scratch({ ...filesOf(LIQUID), "main.omd": omdOf(LIQUID).replace(right, wrong) });
  expect(attempt("simpipe run main.omd")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("a run that blows up names the step, the object and the remedy, and keeps its frames", () => {
  const { attempt, read } = scratch(filesOf(LIQUID));
  const { status, stderr } = attempt(
    "simpipe run main.omd --set dt=120 --set sampleTime=120 --steps 5000 -o run.ndjson",
  );
  const step = Number(/blew up at step (\d+): object \d+ \(Ar .*\n {2}Lower dt/.exec(stderr)?.[1]);
  expect([status, framesOf(read("run.ndjson")).length]).toEqual([1, step]);
});

test("the header records the back end, and a continued run keeps it", () => {
  const { run, read } = scratch(filesOf(LIQUID));
  run("simpipe run main.omd --backend wasm --steps 3 -o first.ndjson");
  const { stderr } = run("simpipe run first.ndjson -o second.ndjson");
  expect(JSON.parse(read("second.ndjson").split("\n")[0]).run.backend).toBe("wasm");
  expect(stderr).toMatch(/wasm back end, mixed precision/);
});
