// A run that is stopped finishes the job that was asked for, and leaves what the unbroken run would.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { ARGON, stopMidway } from "./argon.ts";
import { columnsOf, framesOf, scratch } from "./shell.ts";

test("--steps and --encoding are remembered, and the frame of a stop is in no export", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const run = "simpipe run argon.omd --steps 5000 --encoding text --set sampleTime=1000";
  await stopMidway(shell, `${run} -o a.ndjson`, "a.ndjson");
  shell.run(`simpipe run a.ndjson -o a.ndjson && ${run} -o whole.ndjson`);
  expect(framesOf(shell.read("a.ndjson")).at(-1)).toEqual(framesOf(shell.read("whole.ndjson")).at(-1));
  for (const command of ["dump2xyz", "simpipe stats"])
    shell.run(`cmp <(${command} a.ndjson) <(${command} whole.ndjson)`);
});

test("DCD, which has one interval, leaves out a first, a middle and a last frame that are off it", () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run(
    "simpipe run argon.omd --steps 7 | simpipe run - --steps 60 -o a.ndjson; simpipe run a.ndjson --steps 40 -o a.ndjson",
  );
  const { stdout } = shell.run("simpipe convert a.ndjson -o a.dcd && simpipe convert a.dcd");
  expect(framesOf(stdout).map(({ time }) => Math.round(time))).toEqual([200, 400, 600, 800, 1000]);
});

test("one command with --resume serves whether the dump is absent, a stump, partial or finished", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const job = "simpipe run argon.omd --steps 5000 --set tempSet=true --resume -o";
  shell.run(`${job} whole.ndjson`);
  const whole = shell.read("whole.ndjson");
  for (const length of [0, 10, 300, whole.indexOf("\n") + 50, whole.length - 100_000, whole.length]) {
    shell.write("a.ndjson", whole.slice(0, length));
    if (length < 1000) await stopMidway(shell, `${job} a.ndjson`, "a.ndjson", "SIGKILL");
    shell.run(`${job} a.ndjson`);
    expect([length, shell.read("a.ndjson") === whole]).toEqual([length, true]);
  }
});

test("--resume takes more steps and new keywords, and refuses another input or a keyword that is dropped", () => {
  const shell = scratch({ "argon.omd": ARGON, "other.omd": ARGON.replace("targetTemp = 100", "targetTemp = 200") });
  shell.run("for steps in 20 60 60; do simpipe run argon.omd --steps $steps -o a.ndjson --resume || exit; done");
  shell.run("simpipe run argon.omd --steps 80 --set sampleTime=100 -o a.ndjson --resume");
  expect(framesOf(shell.read("a.ndjson")).map(({ step }) => step)).toEqual([0, 20, 40, 60, 70, 80]);
  expect(shell.attempt("simpipe run other.omd -o a.ndjson --resume").stderr).toContain(
    "was not started from other.omd",
  );
  expect(shell.attempt("simpipe run argon.omd -o a.ndjson --resume").stderr).toContain("which this command lacks");
  expect(shell.attempt("simpipe run argon.omd -o a.xyz --resume").status).toBe(2);
  expect(shell.attempt("simpipe run argon.omd -o other.omd --resume").status).toBe(2);
});

test("a run in OpenMD's files goes on in them, or from its .eor, with its clock and its end", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const job = "simpipe run argon.omd --steps 5000 --set sampleTime=500 --resume -o";
  await stopMidway(shell, `${job} h.dump`, "h.dump");
  const [last] = framesOf(shell.run("simpipe run h.eor | tail -1").stdout);
  expect([last.step, last.time]).toEqual([5000, 50_000]);
  await stopMidway(shell, "simpipe run h.dump -o h.dump", "h.dump", "SIGKILL");
  shell.run(`${job} h.dump && ${job} h.dump && ${job} whole.dump`);
  for (const extension of ["dump", "stat", "eor"]) shell.run(`cmp h.${extension} whole.${extension}`);
  shell.run("simpipe run argon.omd --steps 1 -o plain.dump");
  expect(existsSync(shell.path("plain.checkpoint"))).toBe(false);
});

test("the rows between two distant frames go out as they come, and all are read again", () => {
  const shell = scratch({
    "argon.omd": ARGON.replace("nMol = 108", "nMol = 4").replace("density = 1.3", "density = 0.05"),
  });
  const run = "simpipe run argon.omd --steps 60000 --set statusTime=10 --set sampleTime=1e9";
  shell.run(`${run} -o a.ndjson && ${run} -o a.dump`);
  const lines = shell.read("a.ndjson").split("\n");
  expect(lines.filter((line) => line.startsWith('{"type":"rows"')).length).toBeGreaterThan(2);
  const { time } = columnsOf(shell.run("simpipe convert a.ndjson | simpipe stats -c temperature").stdout);
  expect([time.length, time.every((each, row) => each === 10 * row)]).toEqual([60_001, true]);
  expect(shell.run("grep -vc '^#' a.stat").stdout).toBe("60001\n");
});

test("rows ahead of frames are all there after a run has gone on in place, and so are the last frames of short stages", () => {
  const shell = scratch({
    "argon.omd": ARGON.replace("nMol = 108", "nMol = 4").replace("density = 1.3", "density = 0.05"),
  });
  shell.run("simpipe run argon.omd --steps 100 --set statusTime=10 --set sampleTime=1e9 -o a.ndjson");
  shell.run("for steps in 40000 7; do simpipe run a.ndjson --steps $steps -o a.ndjson || exit; done");
  expect(shell.run("simpipe stats a.ndjson -c temperature > t.csv").stderr).toContain("rows: 40108");
  expect(framesOf(shell.run("simpipe convert a.ndjson").stdout).map(({ step }) => step)).toEqual([
    0, 100, 40100, 40107,
  ]);
});

test("a checkpoint spares the first input, and counts only for the .dump that its run wrote", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 400 | tee long.ndjson | simpipe convert -o h.eor; cp h.eor input");
  await stopMidway(shell, "simpipe run h.eor --steps 5000 -o h.dump", "h.dump");
  shell.run("simpipe run h.dump --steps 5 -o h.dump && cmp h.eor input");
  await stopMidway(shell, "simpipe run argon.omd --steps 5000 -o k.dump", "k.dump");
  shell.run("simpipe convert long.ndjson -o k.dump --force && cp k.dump converted");
  for (const line of ["run k.dump --steps 5", "run argon.omd --steps 5000 --resume"]) {
    expect(shell.attempt(`simpipe ${line} -o k.dump`).status).toBe(2);
  }
  shell.run("cmp k.dump converted");
});

test("a .dump that was finished without --resume is known by its content", () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 30 -o h.dump");
  expect(shell.run("simpipe run argon.omd --steps 30 -o h.dump --resume").stderr).toContain("has finished already");
  expect(shell.attempt("simpipe run argon.omd --steps 60 -o h.dump --resume").stderr).toContain("has no checkpoint");
});
