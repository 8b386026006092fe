// Times whole commands. A figure is always a ratio to a peer that ran beside it.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "..");

/**
 * Calls `job` with a scratch folder that holds `files`, and removes the folder afterwards.
 * `measure(line)` runs a line of bash there, with simpipe's commands on the PATH, under GNU time.
 */
export async function inScratch(files, job) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-bench-"));
  const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  mkdirSync(join(folder, ".bin"));
  for (const name of Object.keys(bin)) symlinkSync(join(root, bin[name]), join(folder, ".bin", name));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const env = { ...process.env, PATH: `${folder}/.bin:${process.env.PATH}`, OMP_NUM_THREADS: "1" };

  function measure(line) {
    const args = ["-f", "%M", "-o", ".memory", "bash", "-o", "pipefail", "-c", line];
    const start = performance.now();
    const done = spawnSync("time", args, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
    const seconds = (performance.now() - start) / 1000;
    if (done.error) throw new Error(`GNU time is needed (Debian: time): ${done.error.message}`);
    if (done.status !== 0) throw new Error(`${line}\n${done.stderr.slice(-2000)}`);
    const megabytes = Number(readFileSync(join(folder, ".memory"), "utf8")) / 1024;
    return { seconds, megabytes, stdout: done.stdout, stderr: done.stderr };
  }

  try {
    return await job({ folder, measure });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The best time of each line over `rounds`, taken in turn so that all see the same machine. */
export function race(measure, lines, rounds = 3) {
  const best = Object.fromEntries(Object.keys(lines).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, line] of Object.entries(lines)) best[name] = Math.min(best[name], measure(line).seconds);
  }
  return best;
}

/** The frames of a dump that a line of bash prints. */
export function framesFrom(measure, line) {
  const lines = measure(line).stdout.trim().split("\n");
  return lines.slice(1).map((text) => JSON.parse(text));
}

/** Prints rows as a Markdown table, with numbers to three digits. */
export function printTable(title, rows) {
  const cell = (value) => (typeof value === "number" ? Number(value.toPrecision(3)) : (value ?? ""));
  const names = Object.keys(rows[0]);
  const lines = [names, names.map(() => "---"), ...rows.map((each) => names.map((name) => cell(each[name])))];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
