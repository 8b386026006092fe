// One reading of a trajectory: frames become tracks in a store, and batches of tracks become sums.
import { freemem } from "node:os";
import { type GivenOptions, resolveOptions, type Shard, Snapshots, WHOLE_JOB, WorkerPool } from "@simpipe/analysis";
import { type DataObject, type Frame, InputError, isSameColumn, type Trajectory, UsageError } from "@simpipe/core";
import { type FrameRange, withinRange } from "@simpipe/io";
import type { Correlation, Settings } from "../correlation.ts";
import { Motion } from "../motion/motion.ts";
import { MovingAxes } from "../motion/moving-axes.ts";
import { curveCount, type Recipe } from "../recipe.ts";
import { registry } from "../registry.ts";
import { batchesOf, pack, packedLength } from "../store/batches.ts";
import type { Roster } from "../store/segment-builder.ts";
import { Store } from "../store/store.ts";
import { Correlator } from "../sums/correlator.ts";
import { addToBin, emptySums, GROUPS, type GroupSums, type Sums } from "../sums/sums.ts";
import { evenFrames } from "./even-frames.ts";
import { checkFollowable } from "./identity.ts";
import { type LagOptions, lagsFor } from "./lags.ts";
import { type Sample, Sampler, type Setup } from "./sampler.ts";
import type { Result, Task } from "./tasks.ts";

export const DEFAULT_SELECTION = "all";
/** In values. A larger batch has a very long track, which stays in the store and on this thread. */
const LARGEST_SENT_BATCH = 1 << 23;

export interface CorrelateOptions extends FrameRange, LagOptions {
  /** The options that the correlation declares. */
  readonly own?: GivenOptions;
  /** Adds error bars, from the scatter between groups of molecules. */
  readonly errors?: boolean;
  readonly selection?: string;
  readonly sele2?: string;
  /** With "restart", an object that comes back into the selection counts as a new one. */
  readonly selectionMode?: "survival" | "restart";
  /** In bytes, for the selected values and the blocks. Absent: a quarter of what is free. */
  readonly memory?: number;
  readonly blockFrames?: number;
  /** Absent: as many as the cores and the work warrant. */
  readonly threads?: number;
  /** Only this share of the objects. */
  readonly shard?: Shard;
  onProgress?(framesRead: number): void;
}

export function defaultMemory(): number {
  return Math.min(freemem(), process.constrainedMemory() || Infinity) / 4;
}

/** All but what the first frame settles. */
export function givenSettings(correlation: Correlation, options: CorrelateOptions): Settings {
  const { own = {}, selection: sele1 = DEFAULT_SELECTION, sele2 } = options;
  return { ...resolveOptions(correlation, own), sele1, sele2 };
}

function tooFewFrames({ name }: Trajectory, frames: number): InputError {
  const problem = `a time correlation needs two frames or more, and there ${frames ? "is one" : "are none"}`;
  return new InputError({ file: name }, problem, "Use a longer trajectory; check --from, --to and --step.");
}

async function* usedFrames(trajectory: Trajectory, options: CorrelateOptions): AsyncGenerator<Frame> {
  const { from, to, step, nstart = 0 } = options;
  let previous: Frame | undefined;
  let read = 0;
  for await (const frame of evenFrames(withinRange(trajectory, { from, to }), step)) {
    read += 1;
    options.onProgress?.(read);
    if (read <= nstart) continue;
    checkFollowable(trajectory, frame, previous);
    previous = frame;
    yield frame;
  }
}

function laterSelectionOf(correlation: Correlation, recipe: Recipe, { sele1, sele2 }: Settings): string | undefined {
  if (correlation.readsSele2 || sele2 === sele1) return undefined;
  if (sele2 === undefined || (recipe.subjects !== "system" && !recipe.choose)) return sele2;
  throw new UsageError(`--${correlation.name} takes no --sele2 that differs from --sele1`, "Leave --sele2 out.");
}

class CorrelationPass {
  private readonly options: CorrelateOptions;
  private readonly settled: DataObject | undefined;
  private readonly recipe: Recipe;
  private readonly setup: Setup;
  private readonly sampler: Sampler;
  private readonly motion: Motion;
  private readonly axes: MovingAxes | undefined;
  private readonly memory: number;
  private readonly store: Store;
  private readonly pool: WorkerPool<Task, Result>;
  private groups: GroupSums[] = [];
  private roster: Roster | undefined;
  private lacking = 0;
  private framesStored = 0;
  /** How many frames have been taken, and the times of the first and the last. */
  frames = 0;
  private start = 0;
  private end = 0;

  constructor({ name: file, header }: Trajectory, correlation: Correlation, options: CorrelateOptions, first: Frame) {
    const { shard = WHOLE_JOB, memory = defaultMemory(), errors } = options;
    const given = givenSettings(correlation, options);
    const snapshots = new Snapshots(header);
    for (const flag of ["sele1", "sele2", "sele3"]) {
      if (given[flag] !== undefined) snapshots.compile(String(given[flag]), `--${flag}`);
    }
    this.options = options;
    this.settled = correlation.settle?.(given, snapshots.of(first, 0));
    const settings = { ...given, ...this.settled };
    const recipe = correlation.recipe(settings);
    this.recipe = recipe;
    const laterSelection = laterSelectionOf(correlation, recipe, settings);
    // Sums in many bins are large, so they are kept by group only for error bars.
    const groups = (recipe.bins?.count ?? 1) > 1 && !errors ? 1 : GROUPS;
    const { name, module } = correlation;
    this.setup = { file, header, correlation: name, module, settings, laterSelection, shard, groups };
    this.sampler = new Sampler(this.setup, recipe, snapshots);
    this.motion = new Motion(snapshots, recipe, settings);
    this.axes = "dimensions" in correlation.options ? new MovingAxes(header, recipe, settings) : undefined;
    this.memory = memory;
    this.store = new Store(this.sampler.stride, memory);
    const threads = registry.runsInWorkers(correlation) ? options.threads : 1;
    this.pool = new WorkerPool({ command: registry.command, setup: this.setup, threads, onResult: this.receive });
  }

  async take(stored: Frame): Promise<void> {
    const frame = this.motion.prepare(stored);
    if (!frame) return;
    const index = this.frames;
    if (index === 0) this.start = frame.time;
    this.end = frame.time;
    this.frames += 1;
    const task = this.recipe.observable.isCostly ? () => ({ frame, index }) : undefined;
    await this.pool.take(task, () => this.sampler.sample(frame, index));
  }

  async sum(): Promise<Sums> {
    const { recipe, options, pool, frames, settled } = this;
    const { stride, isTagged } = this.sampler;
    await pool.settle();
    this.motion.warnOfDoubts();
    const interval = (this.end - this.start) / (frames - 1);
    const timing = {
      ...lagsFor(recipe.product, { frames, interval }, options),
      frames,
      stride,
      isTagged,
      restarts: recipe.restarts ?? (options.selectionMode === "restart" ? ("at gaps" as const) : undefined),
      bytes: this.memory / 4 / pool.mostThreads,
      blockFrames: options.blockFrames,
    };
    const rows = timing.rows * (recipe.bins?.count ?? 1);
    this.groups = Array.from({ length: this.setup.groups }, () => emptySums(curveCount(recipe.product), rows));
    const correlator = new Correlator(recipe, timing);
    let objects = 0;
    for (const batch of batchesOf(this.store.tracks())) {
      const canTravel = packedLength(batch, stride) <= LARGEST_SENT_BATCH;
      await pool.take(canTravel ? () => ({ batch: pack(batch, stride), timing }) : undefined, () =>
        correlator.sum(batch),
      );
      objects += batch.length;
    }
    await pool.settle();
    const { lacking, groups, axes } = this;
    const { units, dimensions = 3 } = this.setup.header;
    const { lags } = timing;
    return { frames, interval, lacking, moving: axes?.moving, units, dimensions, objects, settled, lags, groups };
  }

  close(): void {
    this.pool.stop();
    this.store.close();
  }

  /** Results come in the order of their tasks, so threads change no digit. */
  private readonly receive = (result: Result): void => {
    if (!Array.isArray(result)) this.keep(result);
    else for (const each of result) addToBin(this.groups[each.group], each, each.bin, this.recipe.bins?.count ?? 1);
  };

  private keep({ roster, values, lacking }: Sample): void {
    // The store knows frames with the same objects by their sharing one roster.
    if (!this.roster || !isSameColumn(this.roster.keys, roster.keys)) this.roster = roster;
    this.axes?.note(this.roster.keys, values);
    this.store.add(this.framesStored, this.roster, values);
    this.framesStored += 1;
    this.lacking = Math.max(this.lacking, lacking);
  }
}

/** Reads the trajectory once, and sums the correlation over the objects of one shard. */
export async function accumulate(
  trajectory: Trajectory,
  correlation: Correlation,
  options: CorrelateOptions,
): Promise<Sums> {
  const start = performance.now();
  let pass: CorrelationPass | undefined;
  try {
    for await (const frame of usedFrames(trajectory, options)) {
      pass ??= new CorrelationPass(trajectory, correlation, options, frame);
      await pass.take(frame);
    }
    if (!pass || pass.frames < 2) throw tooFewFrames(trajectory, pass?.frames ?? 0);
    const sums = await pass.sum();
    registry.adviseOnThreads(correlation, options.threads, performance.now() - start);
    return sums;
  } finally {
    pass?.close();
  }
}
