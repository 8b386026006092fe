// Runs the built commands as a user would: in a scratch folder, through bash and real pipes.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const root = resolve(import.meta.dirname, "..");

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A folder that holds `files`, with the seven commands on the PATH. It is removed when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = temporaryFolder();
  const commands = temporaryFolder();
  const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of Object.keys(bin)) symlinkSync(join(root, bin[name]), join(commands, name));
  const env = { ...process.env, PATH: `${commands}:${process.env.PATH}`, FORCE_PARAM_PATH: "" };
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const attempt = (line: string) =>
    spawnSync("bash", ["-o", "pipefail", "-c", line], { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  /** Like `attempt`, but the line must succeed. */
  const run = (line: string) => {
    const done = attempt(line);
    if (done.status !== 0)
      throw new Error(`${line}\nended with ${done.status ?? done.signal}:\n${done.stderr}${done.stdout.slice(-2000)}`);
    return done;
  };
  return { folder, env, path, write, read: (name: string) => readFileSync(path(name), "utf8"), attempt, run };
}

/** The frame lines of a dump, as plain JSON. */
export function framesOf(dump: string) {
  const lines = dump.trim().split("\n");
  return lines.map((line) => JSON.parse(line)).filter((line) => line.type === "frame");
}

/** The numeric columns of a CSV table, by name. */
export function columnsOf(csv: string) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}
