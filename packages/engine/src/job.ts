// What `simpipe run` is to do: from which state, and into which file. It is decided before anything is written.
import { existsSync, statSync } from "node:fs";
import { shellWord } from "@simpipe/cli";
import type { World } from "@simpipe/compute";
import { quote, UsageError, warn } from "@simpipe/core";
import {
  checkpointPath,
  type DumpEnding,
  endingOf,
  extensionOf,
  headOf,
  isDumpHead,
  isOpenMdFile,
  isRestartOf,
  isSameFile,
  isStream,
  openFile,
  WRITABLE_FORMATS,
} from "@simpipe/io";
import { digestOf, openRunInput, type RunInput } from "./inputs.ts";
import { valuesByKey } from "./run.ts";
import type { Assignment } from "./settings.ts";

export interface Request {
  readonly input: string;
  /** Absent: stdout. */
  readonly output?: string;
  readonly overrides: readonly Assignment[];
  readonly steps?: number;
  readonly resume?: boolean;
}

export interface Job extends Pick<Request, "overrides" | "steps"> {
  readonly start: RunInput;
  /** The output holds the run so far, and grows. */
  readonly inPlace: boolean;
  /** The output holds no frame, so nothing is lost with it. */
  readonly isStump?: boolean;
}

/** The name of the format that a run writes to this path. */
export function formatOf(path = "-"): string {
  return WRITABLE_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)))?.name ?? "simpipe";
}

/** The state that an unfinished run in OpenMD's formats has left beside its .dump and .eor. */
async function checkpointOf(path: string): Promise<DumpEnding | undefined> {
  const checkpoint = checkpointPath(path);
  if (![".dump", ".eor"].includes(extensionOf(path)) || !existsSync(checkpoint) || !existsSync(path)) return undefined;
  const ending = await endingOf(await openFile(checkpoint));
  if (!ending || extensionOf(path) === ".dump" || isRestartOf(path, ending.header, ending.frame)) return ending;
  warn(`${path} is not the state in ${checkpoint}, so it starts a run of its own, with its own clock.`);
  return undefined;
}

async function startFrom(path: string): Promise<RunInput> {
  const ending = await checkpointOf(path);
  return ending ? { path, ending } : openRunInput(path);
}

/** The state that the output has reached, if it has any. */
async function progressIn(output: string): Promise<DumpEnding | "finished" | undefined> {
  const { bytes: head } = headOf(output);
  if (formatOf(output) === "openmd")
    return (await checkpointOf(output)) ?? (isOpenMdFile(head) ? "finished" : undefined);
  return isDumpHead(head) ? endingOf(await openFile(output)) : undefined;
}

/** Of the --set on the command line, those that the dump has not had yet. */
function newOverrides({ overrides, output }: Request, { header }: DumpEnding): readonly Assignment[] {
  const earlier = header.run?.job?.set;
  if (!earlier) return [];
  const given = valuesByKey(overrides);
  const dropped = Object.keys(earlier).find((key) => !Object.hasOwn(given, key));
  if (dropped === undefined)
    return overrides.filter(({ key }) => given[key.toLowerCase()] !== earlier[key.toLowerCase()]);
  throw new UsageError(
    `${output} was run with --set ${quote(`${dropped}=${earlier[dropped]}`)}, which this command lacks`,
    "Give that keyword again, or another name to -o.",
  );
}

async function resumed(request: Request, output: string, first: RunInput): Promise<Job | "finished"> {
  const ending = await progressIn(output);
  if (ending === "finished") return ending;
  if (!ending) {
    const { bytes: head } = headOf(output);
    return { ...request, start: first, inPlace: false, isStump: head.length === 0 || isDumpHead(head) };
  }
  const { job, lastStep: askedBefore } = ending.header.run ?? {};
  if (job && !isSameFile(request.input, output) && job.input !== (await digestOf(first))) {
    throw new UsageError(
      `${output} was not started from ${request.input} as it is now`,
      "Give -o another name. To change a keyword of a run that has started, use --set.",
    );
  }
  const overrides = newOverrides(request, ending);
  const firstStep = job?.firstStep ?? (isSameFile(request.input, output) ? 0 : (first.ending?.frame.step ?? 0));
  const lastStep = request.steps === undefined ? undefined : firstStep + request.steps;
  const { step, end } = ending.frame;
  const goesFurther = lastStep !== undefined && lastStep > Math.max(step, askedBefore ?? 0);
  if (end === "finished" && !goesFurther && overrides.length === 0) return "finished";
  if (lastStep !== undefined && lastStep < step) {
    throw new UsageError(
      `${output} is at step ${step} already, past --steps`,
      "Raise --steps, or give -o another name.",
    );
  }
  const steps = lastStep === undefined ? undefined : lastStep - step;
  return { start: { path: output, ending }, overrides, steps, inPlace: true };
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
export async function jobFor(request: Request, world: World): Promise<Job | "finished"> {
  const { input, output, resume } = request;
  if (input === "-" && world.size > 1) {
    throw new UsageError("every MPI rank reads the input, but only one gets stdin", "Name a file.");
  }
  if (resume) checkResumable(output);
  const start = await startFrom(input);
  if (resume) return resumed(request, output as string, start);
  const inPlace =
    start.ending !== undefined && output !== undefined && isSameFile(input, output) && extensionOf(input) !== ".eor";
  return { ...request, start, inPlace };
}

/** How to go on with an output that a run has left unfinished, if it can be. */
export function commandToContinue(output: string): string | undefined {
  const isResumable = !isStream(output) && ["simpipe", "openmd"].includes(formatOf(output));
  return isResumable ? `simpipe run ${shellWord(output)} -o ${shellWord(output)}` : undefined;
}
