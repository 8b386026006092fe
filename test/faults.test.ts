// What goes wrong around a run: signals, full disks, closed pipes, slow readers and careless names.

import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { Random } from "@simpipe/core";
import { expect, test } from "vitest";
import { ARGON, launch, sizeOf, until } from "./argon.ts";
import { framesOf, scratch } from "./shell.ts";

test.each(["run.ndjson", "run.ndjson.gz"])("kill -9 at random moments loses nothing of %s", async (name) => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd -o unbroken.ndjson");
  const random = new Random(1);
  let input = "argon.omd";
  for (let kill = 0; kill < 4; kill++) {
    const target = sizeOf(shell.path(name)) + 30_000 + random.below(100_000);
    const { child, closed } = launch(shell, ["simpipe", "run", input, "-o", name]);
    await until(() => sizeOf(shell.path(name)) > target || child.exitCode !== null);
    child.kill("SIGKILL");
    await closed;
    // A kill seldom lands inside a write, so cut the last frame as one would.
    shell.run(`truncate -s -${random.below(3000)} ${name}`);
    input = name;
  }
  shell.run(`simpipe run ${name} -o ${name}`);
  const bytes = readFileSync(shell.path(name));
  expect((name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString() === shell.read("unbroken.ndjson")).toBe(true);
});

test("a full disk ends the run with a message, and leaves whole frames to continue from", () => {
  const shell = scratch({ "argon.omd": ARGON });
  const full = shell.attempt("trap '' XFSZ; ulimit -f 100; simpipe run argon.omd -o run.ndjson");
  expect([full.status, full.stderr]).toEqual([
    1,
    expect.stringMatching(/run\.ndjson: cannot write it: the file has reached/),
  ]);
  const { step } = framesOf(shell.read("run.ndjson")).at(-1);
  expect(framesOf(shell.run("simpipe run run.ndjson --steps 5").stdout).at(-1).step).toBe(step + 5);

  shell.write("old.xyz", "earlier result");
  expect(shell.attempt("trap '' XFSZ; ulimit -f 10; dump2xyz run.ndjson -o old.xyz").status).toBe(1);
  expect(shell.read("old.xyz")).toBe("earlier result");
  expect(readdirSync(shell.folder).sort()).toEqual(["argon.omd", "old.xyz", "run.ndjson"]);
});

test.runIf(existsSync("/dev/full"))("a full stdout is an error, not a silent loss", () => {
  const { status, stderr } = scratch({ "argon.omd": ARGON }).attempt("simpipe run argon.omd > /dev/full");
  expect([status, stderr]).toEqual([1, expect.stringContaining("the disk is full")]);
});

test("a closed pipe ends every command quietly", () => {
  const { stdout, stderr } = scratch({ "argon.omd": ARGON }).run(
    "simpipe run argon.omd --steps 100000000 --quiet | dump2xyz | head -1",
  );
  expect([stdout, stderr]).toEqual(["108\n", ""]);
});

test("a reader that waits holds the run back, so frames do not pile up", async () => {
  const shell = scratch({ "argon.omd": ARGON });
  const { child, closed } = launch(
    shell,
    ["simpipe", "run", "argon.omd", "--set", "sampleTime=10"],
    ["ignore", "pipe", "ignore"],
  );
  await once(child.stdout, "readable");
  await setTimeout(1500);
  child.kill("SIGTERM");
  await setTimeout(50);
  const last = framesOf(Buffer.concat(await child.stdout.toArray()).toString()).at(-1);
  await closed;
  // The pipe and Node's buffers hold a few hundred kilobytes, at 7 kB a frame.
  expect([last.end, last.step < 100]).toEqual(["interrupted", true]);
});

test("when the producer fails, the consumer says that its input ended early", () => {
  const shell = scratch({ "argon.omd": ARGON });
  const midway = shell.attempt("simpipe run argon.omd --set dt=200 | staticprops --gofr");
  expect([midway.status, midway.stderr]).toEqual([1, expect.stringMatching(/staticprops: warning: .*ended early/)]);
  const atOnce = shell.attempt("simpipe run argon.omd --set dtt=1 | staticprops --gofr");
  expect(atOnce.stderr).toMatch(/staticprops: stdin: the input ended early/);
});

test("nothing overwrites an earlier trajectory or its own input unasked", () => {
  const shell = scratch({ "argon.omd": ARGON });
  shell.run("simpipe run argon.omd --steps 20 -o run.ndjson; ln -s run.ndjson link.csv");
  const dump = shell.read("run.ndjson");
  for (const line of [
    "simpipe run argon.omd -o run.ndjson",
    "simpipe run argon.omd -o ./argon.omd --force",
    "simpipe convert run.ndjson -o run.ndjson",
    "staticprops run.ndjson --gofr -o link.csv",
  ]) {
    expect([line, shell.attempt(line).status]).toEqual([line, 2]);
  }
  expect([shell.read("run.ndjson"), shell.read("argon.omd")]).toEqual([dump, ARGON]);
  shell.run("simpipe run argon.omd --steps 0 -o run.ndjson --force");
  expect(framesOf(shell.read("run.ndjson"))).toHaveLength(1);
});

test("paths may hold spaces and accents", () => {
  const shell = scratch({ "données 1/liquide é.omd": ARGON });
  shell.run("cd 'données 1' && simpipe run 'liquide é.omd' --steps 20 -o 'ça va.ndjson' && dump2xyz -i 'ça va.ndjson'");
  expect(shell.read("données 1/ça va.xyz")).toMatch(/^108\n/);
});
