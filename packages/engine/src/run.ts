import { setImmediate as yieldToEvents } from "node:timers/promises";
import { SOLO, type World } from "@simpipe/compute";
import { defaultThreads, type Frame, type Header, InputError, suggest, UsageError, version, warn } from "@simpipe/core";
import { extensionOf } from "@simpipe/io";
import { isDump, lastWholeFrame } from "./continuation.ts";
import type { ModelEntry, ModelOptions, Precision, Simulation } from "./model.ts";
import { MODELS } from "./models/index.ts";
import type { Assignment } from "./settings.ts";

/** How long the engine computes before it looks for signals and reports progress. */
const STRETCH_MS = 100;

export interface RunOptions {
  readonly overrides?: readonly Assignment[];
  /** Take this many steps, in place of what the input asks for. */
  readonly steps?: number;
  /** Precision and threads default to those of the run that is continued. */
  readonly precision?: Precision;
  readonly threads?: number;
  readonly plugins?: readonly string[];
  readonly world?: World;
  /** When it aborts, the run ends with a frame of its present state. */
  readonly signal?: AbortSignal;
  onProgress?(stepsDone: number): void;
}

export interface Run {
  readonly header: Header;
  /** Whether the input was a dump. The first frame then repeats that dump's last. */
  readonly continued: boolean;
  readonly steps: number;
  /** Reading them drives the simulation. */
  readonly frames: AsyncGenerator<Frame>;
}

function modelForFile(path: string): ModelEntry {
  const entry = MODELS.find(({ extensions }) => extensions.includes(extensionOf(path)));
  if (entry) return entry;
  const kinds = MODELS.map(({ extensions, summary }) => `\n    ${extensions.join(" ")}: ${summary}`).join("");
  throw new InputError(
    { file: path },
    "its name does not say which model it is for",
    `Give a dump, or one of:${kinds}`,
  );
}

function modelForDump(path: string, { model }: Header): ModelEntry {
  const entry = MODELS.find(({ name }) => name === model);
  if (entry) return entry;
  const names = MODELS.map(({ name }) => name);
  throw new InputError({ file: path, line: 1 }, `there is no model "${model}"`, suggest(model, names));
}

function modelOptions(entry: ModelEntry, options: RunOptions, earlier?: Header["run"]): ModelOptions {
  const { overrides = [], plugins = [], world = SOLO, steps } = options;
  if (world.size > 1 && !entry.distributed) {
    throw new UsageError(`the ${entry.name} model does not run over MPI ranks`, "Use --threads, or simpipe sweep.");
  }
  if (plugins.length && !entry.takesPlugins) {
    throw new UsageError(`the ${entry.name} model takes no plugins`, "Leave --plugin out.");
  }
  const precision = options.precision ?? earlier?.precision ?? "mixed";
  const threads = options.threads ?? earlier?.threads;
  // Ranks on one machine may all see the same cores, so they take more threads only when asked.
  const cores = world.size > 1 ? 1 : defaultThreads();
  return { overrides, plugins, world, steps, precision, threads, cores };
}

/** Every rank must cut the run at the same steps: they agree on the slowest stretch, and on any rank's signal. */
function agree(world: World, milliseconds: number, aborted: boolean): [milliseconds: number, aborted: boolean] {
  const values = Float64Array.of(milliseconds, Number(aborted));
  world.max(values);
  return [values[0], values[1] > 0];
}

/** Drives a simulation to `lastStep`, and closes it. The first and the last state are always among the frames. */
export async function* framesOf(simulation: Simulation, lastStep: number, options: RunOptions): AsyncGenerator<Frame> {
  const { world = SOLO, signal, onProgress } = options;
  const firstStep = simulation.step;
  const isDone = (): boolean => simulation.step >= lastStep || simulation.stopped === true;
  let [stretch, interrupted] = [1, false];
  try {
    while (!isDone() && !interrupted) {
      const untilFrame = simulation.frameInterval - (simulation.step % simulation.frameInterval);
      if (simulation.step === firstStep || untilFrame === simulation.frameInterval) yield simulation.frame();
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
    const last = simulation.frame();
    yield { ...last, end: isDone() ? "finished" : "interrupted", summary: simulation.summary?.() };
  } finally {
    simulation.close();
  }
}

/** A run of a simulation that is already set up. */
function runOf(simulation: Simulation, precision: Precision, options: RunOptions, continued = false): Run {
  const lastStep = options.steps === undefined ? simulation.lastStep : simulation.step + options.steps;
  return {
    header: { ...simulation.header, run: { version: version(), precision, threads: simulation.threads } },
    continued,
    steps: Math.max(0, lastStep - simulation.step),
    frames: framesOf(simulation, lastStep, options),
  };
}

/** Loads an input of any model, or a dump to continue. */
export async function startRun(path: string, options: RunOptions = {}): Promise<Run> {
  if (!(await isDump(path))) {
    const entry = modelForFile(path);
    const resolved = modelOptions(entry, options);
    return runOf(await (await entry.load()).start(path, resolved), resolved.precision, options);
  }
  const { header, frame } = await lastWholeFrame(path);
  const entry = modelForDump(path, header);
  const resolved = modelOptions(entry, options, header.run);
  const run = runOf(await (await entry.load()).resume(header, frame, resolved), resolved.precision, options, true);
  if (run.steps === 0 && options.steps === undefined) warn(`${path} has reached its end. Use --steps N to go on.`);
  return run;
}
