// What `simpipe run` is to do: from which state, and into which file. It is decided before anything is written.

import { existsSync, statSync } from "node:fs";
import { shellWord } from "@simpipe/cli";
import type { Communicator } from "@simpipe/compute";
import { quote, UsageError, warn } from "@simpipe/core";
import {
  checkpointPath,
  type DumpEnding,
  endingOf,
  extensionOf,
  headOf,
  isDumpHead,
  isDumpOf,
  isOpenMdFile,
  isRestartOf,
  isSameFile,
  isStream,
  openFile,
  openTrajectory,
  WRITABLE_FORMATS,
} from "@simpipe/io";
import type { Companions } from "./companions.ts";
import { digestOf, openRunInput, type RunInput } from "./inputs.ts";
import { type InPlace, type JobRecord, type Run, valuesByKey } from "./run.ts";
import type { Assignment } from "./settings.ts";

export interface Request {
  readonly input: string;
  /** Absent: stdout. */
  readonly output?: string;
  readonly overrides: readonly Assignment[];
  readonly companions?: Companions;
  readonly steps?: number;
  readonly resume?: boolean;
}

export interface Job extends Pick<Request, "overrides" | "companions" | "steps"> {
  readonly start: RunInput;
  /** The output holds the run so far, and grows. */
  readonly inPlace?: InPlace;
  /** The output is a .dump without a checkpoint, which can only be found to have finished. */
  readonly isUnrecorded?: boolean;
  /** The output holds no frame, so nothing is lost with it. */
  readonly isStump?: boolean;
}

/** The name of the format that a run writes to this path. */
export function formatOf(path = "-"): string {
  // People give a dump this name too, and LAMMPS's data file would keep only the last frame.
  if (extensionOf(path) === ".data") return "simpipe";
  return WRITABLE_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)))?.name ?? "simpipe";
}

/** The state that a run in OpenMD's formats has left beside its .dump and .eor, unless that file is now another. */
async function checkpointOf(path: string): Promise<DumpEnding | undefined> {
  const checkpoint = checkpointPath(path);
  const fits = { ".dump": isDumpOf, ".eor": isRestartOf }[extensionOf(path)];
  if (!fits || !existsSync(checkpoint) || !existsSync(path)) return undefined;
  const ending = await endingOf(await openFile(checkpoint));
  return ending && fits(path, ending.header, ending.frame) ? ending : undefined;
}

/** The .eor or .dump of a run that has finished starts a new one, as in OpenMD. */
async function startFrom(path: string): Promise<RunInput> {
  const ending = await checkpointOf(path);
  return ending && ending.frame.end !== "finished" ? { path, ending } : openRunInput(path);
}

/** The state that the output has reached, if it has any. */
async function progressIn(output: string): Promise<DumpEnding | undefined> {
  if (formatOf(output) === "openmd") return checkpointOf(output);
  return isDumpHead(headOf(output).bytes) ? endingOf(await openFile(output)) : undefined;
}

/** Of the --set on the command line, those that the dump has not had yet. */
function newOverrides({ overrides, output }: Request, earlier: Readonly<Record<string, string>> = {}): Assignment[] {
  const given = valuesByKey(overrides);
  const dropped = Object.keys(earlier).find((key) => !Object.hasOwn(given, key));
  if (dropped === undefined)
    return overrides.filter(({ key }) => given[key.toLowerCase()] !== earlier[key.toLowerCase()]);
  throw new UsageError(
    `${output} was run with --set ${quote(`${dropped}=${earlier[dropped]}`)}, which this command lacks`,
    "Give that keyword again, or another name to -o.",
  );
}

async function recordOf(
  { input, companions }: Request,
  output: string,
  first: RunInput,
  ending: DumpEnding,
): Promise<JobRecord> {
  const record = ending.header.run?.job;
  const isOwnInput = isSameFile(input, output);
  const digest = await digestOf(first, companions);
  if (!record) {
    if (!isOwnInput) warn(`${output} does not record its input, and is taken to have started from ${input}.`);
    return { input: digest, firstStep: isOwnInput ? 0 : (first.ending?.frame.step ?? 0) };
  }
  if (isOwnInput || record.input === digest) return record;
  throw new UsageError(
    `${output} was not started from ${input} as it is now`,
    "Give -o another name. To change a keyword of a run that has started, use --set.",
  );
}

async function resumed(request: Request, output: string, first: RunInput): Promise<Job | "finished"> {
  const ending = await progressIn(output);
  if (!ending) {
    const { bytes: head } = headOf(output);
    const isStump = head.length === 0 || isDumpHead(head);
    return { ...request, start: first, isStump, isUnrecorded: formatOf(output) === "openmd" && isOpenMdFile(head) };
  }
  const record = await recordOf(request, output, first, ending);
  const overrides = newOverrides(request, record.set);
  const lastStep = request.steps === undefined ? undefined : record.firstStep + request.steps;
  const { step, end } = ending.frame;
  const goesFurther = lastStep !== undefined && lastStep > Math.max(step, ending.header.run?.lastStep ?? 0);
  if (end === "finished" && !goesFurther && overrides.length === 0) return "finished";
  if (lastStep !== undefined && lastStep < step) {
    throw new UsageError(
      `${output} is at step ${step} already, past --steps`,
      "Raise --steps, or give -o another name.",
    );
  }
  const steps = lastStep === undefined ? undefined : lastStep - step;
  return { start: { path: output, ending }, overrides, steps, inPlace: { record } };
}

/** Throws unless a .dump without a checkpoint holds this very run, up to its end. */
export async function requireFinished(output: string, { header, steps }: Run): Promise<void> {
  const held = await openTrajectory(output);
  const stepsHeld: number[] = [];
  for await (const { step } of held.frames) stepsHeld.push(step);
  const isSameSystem = JSON.stringify(held.header.topology) === JSON.stringify(header.topology);
  if (isSameSystem && (stepsHeld.at(-1) ?? Number.NaN) - stepsHeld[0] === steps) return;
  throw new UsageError(
    `${output} is not this run up to its end, and has no checkpoint to go on from`,
    "Give -o another name. To go on from its last state, run its .eor.",
  );
}

function checkResumable(output: string | undefined): asserts output is string {
  const isFile =
    output !== undefined && !isStream(output) && statSync(output, { throwIfNoEntry: false })?.isFile() !== false;
  if (isFile && ["simpipe", "openmd"].includes(formatOf(output))) return;
  throw new UsageError(
    "--resume needs a file that a run can go on from",
    "Give -o a name that ends in .ndjson or .dump.",
  );
}

/** Every rank reads the input itself, but a launcher gives its stdin to the first alone. */
export async function jobFor(request: Request, world: Communicator): Promise<Job | "finished"> {
  const { input, output, resume } = request;
  if (input === "-" && world.size > 1) {
    throw new UsageError("every MPI rank reads the input, but only one gets stdin", "Name a file.");
  }
  if (resume) checkResumable(output);
  const start = await startFrom(input);
  if (resume) return resumed(request, output as string, start);
  const inPlace =
    start.ending !== undefined && output !== undefined && isSameFile(input, output) && extensionOf(input) !== ".eor";
  return { ...request, start, inPlace: inPlace ? { record: start.ending.header.run?.job } : undefined };
}

/** How to go on with an output that a run has left unfinished, if it can be. */
export function commandToContinue(output: string): string | undefined {
  const isResumable = !isStream(output) && ["simpipe", "openmd"].includes(formatOf(output));
  return isResumable ? `simpipe run ${shellWord(output)} -o ${shellWord(output)}` : undefined;
}
