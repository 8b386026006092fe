import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { lockFile, lockPathOf } from "./lock.ts";

const ELSEWHERE = `${JSON.stringify({ host: "node17", realm: "another boot", pid: process.pid, started: "1" })}\n`;

function output() {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "run.ndjson");
  writeFileSync(path, "");
  return { folder, path, lockPath: lockPathOf(path) };
}

test("a second writer is refused under any name, until the first lets go and leaves nothing", async () => {
  const { folder, path } = output();
  symlinkSync(path, join(folder, "latest"));
  const lock = await lockFile(path);
  await expect(lockFile(join(folder, "latest"))).rejects.toThrow(`is being written by process ${process.pid}`);
  lock.release();
  (await lockFile(path)).release();
  expect(readdirSync(folder).sort()).toEqual(["latest", "run.ndjson"]);
});

test.each([
  ["has ended", () => ({ pid: spawnSync("true").pid })],
  ["has ended, and left its number to another", () => ({ started: "0" })],
])("the lock of a process that %s is taken over at once", async (_, change) => {
  const { path, lockPath } = output();
  const lock = await lockFile(path);
  const own = readFileSync(lockPath, "utf8");
  lock.release();
  writeFileSync(lockPath, JSON.stringify({ ...JSON.parse(own), ...change() }));
  const second = await lockFile(path, 1e9);
  expect(readFileSync(lockPath, "utf8")).toBe(own);
  second.release();
});

test("a holder on another machine keeps its lock for as long as it shows that it lives", async () => {
  const { path, lockPath } = output();
  let beats = 0;
  const beat = () => writeFileSync(lockPath, `${ELSEWHERE}${beats++}\n`);
  beat();
  const heart = setInterval(beat, 50);
  await expect(lockFile(path, 5000)).rejects.toThrow("on node17");
  clearInterval(heart);
  (await lockFile(path, 300)).release();
});

test("a writer that has lost its lock stops, and leaves the new holder's alone", async () => {
  const { path, lockPath } = output();
  const lock = await lockFile(path);
  writeFileSync(lockPath, ELSEWHERE);
  expect(lock.verify).toThrow("taken it over");
  lock.release();
  expect(readFileSync(lockPath, "utf8")).toBe(ELSEWHERE);
});
