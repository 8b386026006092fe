import { setImmediate as yieldToEvents } from "node:timers/promises";
import { type Communicator, requireAgreement, SOLO } from "@simpipe/compute";
import {
  type Frame,
  type Header,
  InputError,
  type RunRecord,
  type Series,
  suggest,
  UsageError,
  warn,
} from "@simpipe/core";
import { defaultThreads, version } from "@simpipe/host";
import { type DumpEnding, dataPieces, sha256, VALUES_PER_LINE } from "@simpipe/io";
import { backendOf } from "./backend.ts";
import { type Companions, refuseCompanions } from "./companions.ts";
import { digestOf, type RunInput } from "./inputs.ts";
import type { BackendName, ModelEntry, ModelOptions, Precision, Simulation } from "./model.ts";
import { MODELS } from "./models/index.ts";
import type { Assignment } from "./settings.ts";

/** How long the engine computes before it looks for signals and reports progress. */
const STRETCH_MS = 100;

export interface RunOptions {
  readonly overrides?: readonly Assignment[];
  readonly companions?: Companions;
  /** Take this many steps, in place of what the input asks for. */
  readonly steps?: number;
  /** Precision, back end and threads default to those of the run that is continued. */
  readonly precision?: Precision;
  readonly backend?: BackendName;
  readonly threads?: number;
  readonly plugins?: readonly string[];
  /** Minimize the energy, by default in double precision. */
  readonly minimize?: boolean;
  readonly world?: Communicator;
  /** When it aborts, the run ends with a frame of its present state. */
  readonly signal?: AbortSignal;
  onProgress?(stepsDone: number): void;
  /** Takes rows ahead of their frame, when there are many. Absent: they wait for it in memory. */
  onRows?(series: Series): Promise<void>;
}

export interface Run {
  readonly header: Header;
  readonly description: readonly string[];
  readonly steps: number;
  /** Reading them drives the simulation. */
  readonly frames: AsyncGenerator<Frame>;
}

function modelForDump(path: string, { model }: Header): ModelEntry {
  const entry = MODELS.find(({ name }) => name === model);
  if (entry) return entry;
  const names = MODELS.map(({ name }) => name);
  throw new InputError({ file: path, line: 1 }, `there is no model "${model}"`, suggest(model, names));
}

function modelOptions(entry: ModelEntry, options: RunOptions, earlier?: RunRecord): ModelOptions {
  const { overrides = [], companions = {}, plugins = [], world = SOLO, steps, minimize } = options;
  if (!entry.takesCompanions) refuseCompanions(companions, `the ${entry.name} model`);
  if (world.size > 1 && !entry.distributed) {
    throw new UsageError(`the ${entry.name} model does not run over MPI ranks`, "Use --threads, or simpipe sweep.");
  }
  if (plugins.length && !entry.takesPlugins) {
    throw new UsageError(`the ${entry.name} model takes no plugins`, "Leave --plugin out.");
  }
  if (minimize && !entry.minimizes) {
    throw new UsageError(`the ${entry.name} model has no minimizer`, "Give a molecular input, such as an .omd.");
  }
  const precision = options.precision ?? (minimize ? "double" : (earlier?.precision ?? "mixed"));
  // The first release had only WebAssembly, and does not name it.
  const backend = backendOf(entry, world, options.backend, earlier && (earlier.backend ?? "wasm"));
  const threads = options.threads ?? earlier?.threads;
  // Ranks on one machine may all see the same cores, so they take more threads only when asked.
  const cores = world.size > 1 ? 1 : defaultThreads();
  return { overrides, companions, plugins, world, steps, minimize, precision, backend, threads, cores };
}

/** Every rank must cut the run at the same steps: they agree on the slowest stretch, and on any rank's signal. */
function agree(world: Communicator, milliseconds: number, aborted: boolean): [milliseconds: number, aborted: boolean] {
  const values = Float64Array.of(milliseconds, Number(aborted));
  world.max(values);
  return [values[0], values[1] > 0];
}

/** Drives a simulation to `lastStep`, and closes it. The first and the last state are always among the frames. */
async function* framesOf(simulation: Simulation, lastStep: number, options: RunOptions): AsyncGenerator<Frame> {
  const { world = SOLO, signal, onProgress, onRows } = options;
  const firstStep = simulation.step;
  const isDone = (): boolean => simulation.step >= lastStep || simulation.stopped === true;
  const frame = (): Frame => {
    const present = simulation.frame();
    return simulation.step % simulation.frameInterval === 0 ? present : { ...present, offSchedule: true };
  };
  let stretch = 1;
  let interrupted = false;
  try {
    while (!isDone() && !interrupted) {
      const untilFrame = simulation.frameInterval - (simulation.step % simulation.frameInterval);
      if (simulation.step === firstStep || untilFrame === simulation.frameInterval) yield frame();
      // Before the steps, so that a frame keeps the row of its own step. One without rows is reported as a row itself.
      if (onRows && simulation.series && simulation.series.size > VALUES_PER_LINE) {
        await onRows(simulation.series.take() ?? {});
      }
      const steps = Math.min(stretch, untilFrame, lastStep - simulation.step);
      const start = performance.now();
      simulation.advance(steps);
      const took = performance.now() - start;
      onProgress?.(simulation.step - firstStep);
      await yieldToEvents();
      const [slowest, aborted] = agree(world, took, signal?.aborted === true);
      stretch = Math.max(1, Math.min(4 * stretch, Math.floor((steps * STRETCH_MS) / slowest)));
      interrupted = aborted;
    }
    if (isDone()) simulation.finish?.();
    yield { ...frame(), end: isDone() ? "finished" : "interrupted", summary: simulation.summary?.() };
  } finally {
    simulation.close();
  }
}

export type JobRecord = NonNullable<RunRecord["job"]>;

/** A run that goes on in its own output is the same job, whose record it keeps. */
export interface InPlace {
  readonly record?: JobRecord;
}

/** What a run's dump remembers of the flags, for whoever continues it. */
type Orders = Pick<RunRecord, "lastStep" | "job">;

/** All but the names of files, which may differ from machine to machine. */
function digestOfSystem({ topology, settings }: Header): string {
  const hash = sha256();
  let isName = false;
  for (const piece of dataPieces({ topology, settings } as unknown as Header["settings"])) {
    if (!isName) hash.update(piece);
    isName = /^,?"(file|mesh)":$/.test(piece);
  }
  return hash.digest("hex");
}

async function runOf(
  simulation: Simulation,
  { precision, backend, world }: ModelOptions,
  orders: Orders,
  options: RunOptions,
): Promise<Run> {
  const { header, threads, description } = simulation;
  await requireAgreement(world, "force fields or included files", () => digestOfSystem(header));
  const lastStep = orders.lastStep ?? simulation.lastStep;
  return {
    header: { ...header, run: { version: version(), precision, ...(backend && { backend }), threads, ...orders } },
    description,
    steps: Math.max(0, lastStep - simulation.step),
    frames: framesOf(simulation, lastStep, options),
  };
}

/** The last value of each key, in lower case. */
export function valuesByKey(overrides: readonly Assignment[]): Record<string, string> {
  return Object.fromEntries(overrides.map(({ key, text }) => [key.toLowerCase(), text]));
}

/** The steps that the dump's own run had left of its --steps, unless it has finished or is given another end. */
function stepsLeft(
  { header, frame }: DumpEnding,
  { endKeys }: ModelEntry,
  overrides: readonly Assignment[],
): number | undefined {
  const lastStep = header.run?.lastStep;
  const isOwed =
    Number.isSafeInteger(lastStep) && frame.end !== "finished" && !overrides.some(({ key }) => endKeys.test(key));
  return isOwed ? Math.max(0, (lastStep as number) - frame.step) : undefined;
}

/** Loads an input of any model, or a dump to continue. */
export async function startRun(input: RunInput, options: RunOptions = {}, inPlace?: InPlace): Promise<Run> {
  const { path, ending } = input;
  const { overrides = [], companions = {}, world = SOLO } = options;
  if (ending) refuseCompanions(companions, "a dump, which holds its own system and state");
  const entry = ending ? modelForDump(path, ending.header) : input.model;
  const steps = options.steps ?? (ending && stepsLeft(ending, entry, overrides));
  const resolved = modelOptions(entry, { ...options, steps }, ending?.header.run);
  const digest = await digestOf(input, companions);
  const set = valuesByKey(overrides);
  await requireAgreement(world, "inputs or flags", () => JSON.stringify([digest, set, steps, resolved.precision]));
  if (ending?.frame.columns.position instanceof Float32Array) {
    warn(`${path} is stored in f32, so the run goes on from rounded values, and not bit for bit.`);
  }
  const model = await entry.load();
  const simulation = await (ending ? model.resume(ending.header, ending.frame, resolved) : model.start(path, resolved));
  const earlier = inPlace?.record;
  const job = inPlace
    ? earlier && { ...earlier, set: { ...earlier.set, ...set } }
    : { input: digest, firstStep: simulation.step, set };
  const lastStep = steps === undefined ? undefined : simulation.step + steps;
  const run = await runOf(simulation, resolved, { lastStep, job }, options);
  if (ending && run.steps === 0 && steps === undefined) warn(`${path} has reached its end. Use --steps N to go on.`);
  return run;
}
