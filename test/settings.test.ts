// A setting has its effect, or the command says that it has none.
import { expect, test } from "vitest";
import { ARGON } from "./argon.ts";
import { columnsOf, framesOf, scratch } from "./shell.ts";

function withDump() {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 40 -o a.ndjson");
  return shell;
}

test("seeds give other trajectories of the same state, from a snapshot and from a dump", () => {
  const shell = withDump();
  shell.run("simpipe convert a.ndjson -o state.omd");
  const { temperature } = framesOf(shell.read("a.ndjson")).at(-1).stats;
  for (const input of ["state.omd", "a.ndjson"]) {
    const [first] = framesOf(shell.run(`simpipe run ${input} --set seed=5 --steps 0`).stdout);
    expect(first.stats.temperature).toBeCloseTo(temperature, 3);
    const ends = columnsOf(shell.run(`simpipe sweep ${input} --seeds 2 --steps 20`).stdout).temperature;
    expect(Math.abs(ends[0] - ends[1])).toBeGreaterThan(0.01);
  }
});

test("tempSet draws at the new temperature when a run is continued", () => {
  const { stdout } = withDump().run("simpipe run a.ndjson --set tempSet=true --set targetTemp=900 --steps 0");
  // 321 degrees of freedom scatter by √(2/321), which is 8%.
  expect(Math.abs(framesOf(stdout)[0].stats.temperature / 900 - 1)).toBeLessThan(0.25);
});

test("what cannot have its effect is refused, or named in a warning", () => {
  const shell = withDump();
  for (const [line, status, message] of [
    ["simpipe run a.ndjson --steps 0 --set density=1", 1, "density only shapes the start"],
    ["simpipe run argon.omd --steps 0 --set boxZ=80", 1, "boxZ cannot set the box"],
    ["simpipe run a.ndjson --steps 0 --set boxZ=80", 1, "boxZ has no effect"],
    ["simpipe run argon.omd --steps 0 --set tauThermostat=1", 1, "tauThermostat is 1 fs, less than the time step"],
    ["simpipe run argon.omd --steps 0 --set targetPressure=5", 1, "targetPressure has no effect"],
    ["simpipe run argon.omd --steps 0 --set targetPressure=5 --allow-idle", 0, "targetPressure has no effect"],
    ["simpipe sweep a.ndjson --steps 1 --set ensemble=NVE,NVT --set targetTemp=80", 0, "targetTemp has no effect"],
    ["simpipe run argon.omd --steps 0 --set dampingAlpha=0.2", 0, "dampingAlpha has no effect"],
    ["simpipe sweep a.ndjson --steps 1 --set ensemble=NVE --set targetTemp=80,90", 1, "targetTemp has no effect"],
    ["simpipe run argon.omd --steps 0 --set minimizerMaxIter=3", 1, "minimizerMaxIter has no effect"],
    ["simpipe init actin; simpipe run actin.ini --steps 0 --set CAPSULE_HALF_LINEAR=3", 1, "LINEAR has no effect"],
    ["simpipe init notch; simpipe run notch.network --steps 0 --set eta=1", 1, "eta has no effect"],
    ["simpipe sweep argon.omd --steps 1 --set statusTime=10,20", 0, "only in statusTime have the same results"],
    ["simpipe stats a.ndjson --follow -c nosuch", 2, "no column"],
    ["simpipe run argon.omd --encoding f32 -o a.dump", 2, "--encoding does not apply"],
    ["dump2xyz a.ndjson --water=yes", 2, "--water is a switch"],
    ["dump2xyz a.ndjson -w=maybe", 2, "-w is a switch"],
    ["dump2xyz a.ndjson -n 1 --step 2", 0, 'Only "2" counts'],
    ["dump2xyz a.ndjson ./a.ndjson", 0, "named twice"],
    ["staticprops a.ndjson --gofr --sele1 'z > 0' --gofr --sele1 'z < 0'", 2, "--gofr is given twice"],
    ["dynamicprops a.ndjson --rcorr --sele1 0 --rcorr --sele1 1", 2, "--rcorr is given twice"],
  ]) {
    expect([line, shell.attempt(line)]).toMatchObject([line, { status, stderr: expect.stringContaining(message) }]);
  }
  const used = "--set targetTemp=90 --set cutoffRadius=7 --set statusTime=20 --set seed=3 --set outputForceVector=true";
  expect(shell.run(`simpipe run argon.omd --steps 0 ${used} --quiet`).stderr).toBe("");
});

test("files after - and -- are read", () => {
  const shell = withDump();
  shell.run("simpipe run a.ndjson --steps 40 -o ./-b.ndjson");
  for (const line of ["simpipe convert - ./-b.ndjson < a.ndjson", "simpipe convert -o - a.ndjson -- -b.ndjson"]) {
    expect(framesOf(shell.run(line).stdout).map(({ step }) => step)).toEqual([0, 20, 40, 60, 80]);
  }
});

test.each([
  ["steppables: [{ stpe(t) { t.stop(); } }]", /"stpe", which is never used\s+Did you mean "step"/],
  ["steppables: [new (class { start() {} finsh() {} })()]", /Did you mean "finish"/],
  ["steppables: [{ frequncy: 5, step() {} }]", /Did you mean "frequency"/],
  ["steppables: [{ update() {} }]", /has none of start, step, finish/],
  ["steppables: [{ start(t) { t.cells()[0].id = 1; } }]", /p\.cjs:1: cell\.id is read-only/],
  ["steppables: [{ start(t) { t.cells()[0].volume = 1; } }]", /cell\.volume is read-only/],
  ["steppables: [{ step(t) { t.step = 0; } }]", /tissue\.step is read-only/],
])("a plugin with %s is refused", (members, message) => {
  const shell = scratch({ "p.cjs": `module.exports = { ${members} };` });
  const { status, stderr } = shell.attempt(
    "simpipe init cellsort && simpipe run cellsort.xml --plugin p.cjs --steps 1",
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
