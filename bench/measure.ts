// Times whole commands. A figure is always a ratio to a peer that ran beside it.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { manifest } from "../scripts/manifest.ts";

export const root = resolve(import.meta.dirname, "..");

/** The text of each file, by its name. */
export type Files = Record<string, string>;

export interface Measurement {
  seconds: number;
  /** In user and in system mode. */
  cpuSeconds: number;
  /** The peak of resident memory. */
  megabytes: number;
  stdout: string;
  stderr: string;
}

export type Measure = (line: string) => Measurement;

export interface Scratch {
  folder: string;
  measure: Measure;
}

/** A frame as a dump's line has it. The columns are plain numbers only with `--encoding text`. */
export interface DumpFrame {
  type: string;
  step: number;
  box: number[];
  stats: Record<string, number>;
  series?: { stats: Record<string, number[]> };
  columns: Record<string, number[]>;
  summary?: Record<string, unknown>;
  end?: string;
}

export type TableRow = Record<string, string | number>;

/**
 * Calls `job` with a scratch folder that holds `files`, and removes the folder afterwards.
 * `measure(line)` runs a line of bash there, with simpipe's commands on the PATH, under GNU time.
 */
export async function inScratch<Result>(
  files: Files,
  job: (scratch: Scratch) => Result | Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-bench-"));
  mkdirSync(join(folder, ".bin"));
  for (const [name, path] of Object.entries(manifest.bin)) symlinkSync(join(root, path), join(folder, ".bin", name));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const env = { ...process.env, PATH: `${folder}/.bin:${process.env.PATH}`, OMP_NUM_THREADS: "1" };

  function measure(line: string): Measurement {
    const args = ["-f", "%M %U %S", "-o", ".usage", "bash", "-o", "pipefail", "-c", line];
    const start = performance.now();
    const done = spawnSync("time", args, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
    const seconds = (performance.now() - start) / 1000;
    if (done.error) throw new Error(`GNU time is needed (Debian: time): ${done.error.message}`);
    if (done.status !== 0) throw new Error(`${line}\n${done.stderr.slice(-2000)}`);
    const [kilobytes, user, system] = readFileSync(join(folder, ".usage"), "utf8").split(" ").map(Number);
    return {
      seconds,
      cpuSeconds: user + system,
      megabytes: kilobytes / 1024,
      stdout: done.stdout,
      stderr: done.stderr,
    };
  }

  try {
    return await job({ folder, measure });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The best time of each line over `rounds`, taken in turn so that all see the same machine. */
export function race(measure: Measure, lines: Record<string, string>, rounds = 3): Record<string, number> {
  const best = Object.fromEntries(Object.keys(lines).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, line] of Object.entries(lines)) best[name] = Math.min(best[name], measure(line).seconds);
  }
  return best;
}

/** The frames of a dump, without its header. */
export function framesOf(dump: string): DumpFrame[] {
  const lines = dump.trim().split("\n");
  return lines.slice(1).map((line): DumpFrame => JSON.parse(line));
}

export function lastFrameOf(dump: string): DumpFrame {
  const frame = framesOf(dump).at(-1);
  if (!frame) throw new Error("The dump has no frames.");
  return frame;
}

/** Prints rows as a Markdown table, with numbers to three digits. */
export function printTable(title: string, rows: TableRow[]): void {
  const cell = (value: string | number) => (typeof value === "number" ? Number(value.toPrecision(3)) : value);
  const names = Object.keys(rows[0]);
  const lines = [names, names.map(() => "---"), ...rows.map((each) => names.map((name) => cell(each[name])))];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
