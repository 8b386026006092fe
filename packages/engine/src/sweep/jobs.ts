// The runs of a sweep and their files. A run's name follows from all that decides its result, so a result is found
// again when the grid grows, and is never taken for that of another input.
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Summary, type Units, UsageError } from "@simpipe/core";
import { explainFileError, noteInput, pythonProjectFiles, readText, replaceFile } from "@simpipe/io";
import type { Companions } from "../companions.ts";
import type { Point } from "./grid.ts";

const RESULT_VERSION = 1;
const LONGEST_LABEL = 100;

/** What all the runs have in common. */
export interface Plan {
  readonly input: string;
  readonly companions?: Companions;
  readonly folder: string;
  readonly threads: number;
  readonly steps?: number;
  readonly precision?: string;
  readonly backend?: string;
  readonly encoding?: string;
  readonly plugins: readonly string[];
  readonly discardDumps: boolean;
  /** A run takes a keyword that has no effect on it. */
  readonly allowsIdle: boolean;
}

export interface Job {
  readonly point: Point;
  /** Such as `P_NUC=0.1 seed=2`. */
  readonly label: string;
  readonly dump: string;
  readonly log: string;
  /** It exists once the run has finished. */
  readonly result: string;
}

async function digestOf(path: string): Promise<string> {
  noteInput(path);
  const hash = createHash("sha256");
  await pipeline(createReadStream(path), hash).catch((error) => {
    throw explainFileError(error, path, "read");
  });
  return hash.digest("hex");
}

export async function jobsOf(plan: Plan, points: readonly Point[]): Promise<Job[]> {
  const { input, companions = {}, folder, steps, precision, plugins } = plan;
  if (input === "-" || input === "") throw new UsageError("a sweep reads its input many times", "Name a file.");
  const files = await Promise.all([input, ...pythonProjectFiles(input), ...plugins].map(digestOf));
  for (const [name, path] of Object.entries(companions)) files.push(name, await digestOf(path));
  return points.map((point) => {
    const words = point.map(({ key, value }) => `${key}=${value}`);
    const decisive = JSON.stringify([files, steps, precision, words.toSorted()]);
    const hash = createHash("sha256").update(decisive).digest("hex").slice(0, 10);
    const readable = words
      .toSorted()
      .join("_")
      .replace(/[^\w=.+-]|^[.=+-]/g, "_");
    const stem = join(folder, `${readable.slice(0, LONGEST_LABEL)}-${hash}`);
    return {
      point,
      label: words.join(" "),
      dump: `${stem}.ndjson`,
      log: `${stem}.log`,
      result: `${stem}.json`,
    };
  });
}

export function writeResult({ result }: Job, summary: Summary, units: Units): Promise<void> {
  return replaceFile(result, `${JSON.stringify({ version: RESULT_VERSION, summary, units })}\n`);
}

/** Those of its dump's header. The first release's results have none. */
export function readUnits(job: Job): Units | undefined {
  return readResult(job) && JSON.parse(readText(job.result)).units;
}

/** Undefined if the run has not finished. A damaged result counts as none, and is made again. */
export function readResult({ result }: Job): Summary | undefined {
  if (!existsSync(result)) return undefined;
  const text = readText(result);
  try {
    const { version, summary } = JSON.parse(text);
    return version === RESULT_VERSION && summary && typeof summary === "object" ? summary : undefined;
  } catch {
    return undefined;
  }
}
