// One writer for each output, and what an output may replace.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { ARGON, launch, sizeOf, until } from "./argon.ts";
import { columnsOf, framesOf, scratch } from "./shell.ts";

test("while a run lives nothing else writes its file, its lock beats, and kill -9 blocks nobody", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const { child, closed } = launch(shell, "simpipe run argon.omd --steps 100000000 -o a.ndjson".split(" "));
  await until(() => sizeOf(shell.path("a.ndjson")) > 20_000);
  for (const line of ["run a.ndjson", "run argon.omd --force", "run argon.omd --resume", "convert argon.omd --force"]) {
    const { status, stderr } = shell.attempt(`simpipe ${line} -o a.ndjson`);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`a.ndjson is being written by process ${child.pid}`)]);
  }
  const lock = shell.read(".a.ndjson.lock");
  await until(() => shell.read(".a.ndjson.lock") !== lock);
  child.kill("SIGKILL");
  await closed;
  shell.run("simpipe run a.ndjson --steps 1 -o a.ndjson");
  expect(readdirSync(shell.folder).sort()).toEqual(["a.ndjson", "argon.omd"]);
});

test("the runs of a sweep that was killed are left to themselves, and the table is that of an unbroken sweep", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const sweep = "simpipe sweep argon.omd --set targetTemp=90 --steps 3000";
  const { child, closed } = launch(shell, `${sweep} --dir cut`.split(" "));
  const dump = () => readdirSync(shell.folder, { recursive: true }).find((name) => name.endsWith(".ndjson"));
  await until(() => dump() && sizeOf(shell.path(dump())) > 20_000);
  const { pid } = JSON.parse(shell.read(dump().replace(/([^/]*)$/, ".$1.lock")).split("\n")[0]);
  process.kill(pid, "SIGSTOP");
  expect(shell.attempt(`${sweep} --dir cut`).stderr).toContain("another sweep is at it");
  child.kill("SIGKILL");
  await closed;
  expect(shell.attempt(`${sweep} --dir cut`)).toMatchObject({ status: 1, stderr: expect.stringContaining("busy") });
  process.kill(pid, "SIGKILL");
  const [cut, whole] = ["cut", "whole"].map((dir) => columnsOf(shell.run(`${sweep} --dir ${dir}`).stdout).temperature);
  expect(cut).toEqual(whole);
});

test("no result takes the place of a trajectory, a restart file or an input, and no command reads its own output", () => {
  const shell = scratch({ "argon.omd": ARGON, "own.inc": 'molecule{ name = "Ar"; atom[0]{ type = "Ar"; } }\n' });
  shell.write("includes.omd", ARGON.replace(/^molecule.*$/m, '#include "own.inc"'));
  shell.run("simpipe run argon.omd --steps 40 -o a.ndjson && simpipe run argon.omd --steps 0 -o h.dump && rm h.dump");
  shell.run(
    "cp a.ndjson b.ndjson; for name in b.png b.xyz b.json b.hydro; do cp a.ndjson $name; done; gzip -k b.ndjson",
  );
  const contents = () => readdirSync(shell.folder).map((name) => [name, readFileSync(shell.path(name), "latin1")]);
  const before = contents();
  for (const line of [
    "staticprops a.ndjson --gofr --shard 1/2 -o b.ndjson",
    "staticprops -i a.ndjson --gofr -o argon.omd",
    "dynamicprops -i a.ndjson --rcorr -o h.eor",
    "dynamicprops a.ndjson --rcorr --shard 1/2 -o b.ndjson.gz",
    "simpipe stats a.ndjson -o b.json",
    "dump2png a.ndjson -o b.png",
    "dump2xyz a.ndjson -o b.xyz",
    "hydro argon.omd -o b.hydro",
    "simpipe convert a.ndjson -o b.ndjson",
    "simpipe convert a.ndjson -o h.eor",
    "simpipe run argon.omd -o h.dump",
    "simpipe run includes.omd --steps 0 -o own.inc --force",
    "simpipe run - --steps 1 -o argon.omd --force < argon.omd",
    "simpipe run argon.omd --steps 0 >> argon.omd",
    "simpipe convert a.ndjson >> a.ndjson",
    "simpipe convert -o a.ndjson --force < a.ndjson",
  ]) {
    expect([line, shell.attempt(line).status]).toEqual([line, 2]);
  }
  expect(contents()).toEqual(before);
});

test("a conversion replaces an earlier one, until a run has gone on in it", () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 20 -o a.ndjson");
  shell.run(
    "for name in b.ndjson b.omd b.dump b.xyz; do simpipe convert a.ndjson -o $name && simpipe convert a.ndjson -o $name || exit; done",
  );
  shell.run("simpipe run b.ndjson --steps 20 -o b.ndjson");
  expect(shell.attempt("simpipe convert a.ndjson -o b.ndjson").status).toBe(2);
  shell.run("simpipe convert a.ndjson -o b.ndjson --force");
  expect(framesOf(shell.read("b.ndjson"))).toHaveLength(2);
});

test.each([
  ["as it was written", "true"],
  ["cut inside a frame", "truncate -s -900 a.ndjson.gz"],
  ["as gzip itself packs it", "gunzip a.ndjson.gz && gzip a.ndjson"],
])("a gzipped dump is appended to in place under any name: %s", (_, damage) => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run(`simpipe run argon.omd --steps 60 -o a.ndjson.gz && ${damage} && ln -s a.ndjson.gz latest.ndjson`);
  const { ino } = statSync(shell.path("a.ndjson.gz"));
  shell.run("simpipe run argon.omd --steps 100 -o latest.ndjson --resume");
  expect(framesOf(shell.run("gunzip < a.ndjson.gz").stdout).map(({ step }) => step)).toEqual([0, 20, 40, 60, 80, 100]);
  expect(statSync(shell.path("a.ndjson.gz")).ino).toBe(ino);
});
