import { freemem } from "node:os";
import { Machine } from "@simpipe/compute";
import {
  compileSelection,
  InputError,
  RunError,
  suggest,
  type Table,
  type Trajectory,
  UsageError,
  warn,
} from "@simpipe/core";
import { type FrameRange, type Shard, withinRange } from "@simpipe/io";
import type { Recipe } from "./block.ts";
import { cohortsOf } from "./cohorts.ts";
import type { Correlation, FinishOptions } from "./correlation.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import { evenFrames } from "./even-frames.ts";
import { Sampler } from "./sampler.ts";
import { Store } from "./store/store.ts";
import { curvesOf, emptyGroups, type Sums } from "./sums.ts";
import { blockFramesFor, TwoBlocks } from "./two-blocks.ts";

export const DEFAULT_ORDER = 2;
export const DEFAULT_SELECTION = "all";
/** Starting a thread takes about as long as transforming this many frames of objects. */
const FRAMES_PER_THREAD = 4e6;

export interface CorrelateOptions extends FrameRange, Partial<FinishOptions> {
  readonly selection?: string;
  /** The longest lag, as a time. */
  readonly maxLag?: number;
  /** In bytes, for the selected values and the blocks. Absent: a quarter of what is free. */
  readonly memory?: number;
  readonly blockFrames?: number;
  /** Absent: by the size of the work, up to `cores`. */
  readonly threads?: number;
  readonly cores?: number;
  /** Only this share of the objects. */
  readonly shard?: Shard;
  onProgress?(framesRead: number): void;
}

export function defaultMemory(): number {
  return Math.min(freemem(), process.constrainedMemory() || Infinity) / 4;
}

export function findCorrelation(name: string): Correlation {
  const found = CORRELATIONS.find((each) => each.name === name);
  if (found) return found;
  const names = CORRELATIONS.map((each) => each.name);
  throw new UsageError(`there is no correlation "${name}"`, suggest(name, names));
}

interface Collected extends Pick<Sums, "frames" | "interval" | "lacking"> {
  /** The sum over frames of their objects. */
  readonly samples: number;
}

async function collect(
  trajectory: Trajectory,
  correlation: Correlation,
  options: CorrelateOptions,
  store: Store,
): Promise<Collected> {
  const { selection = DEFAULT_SELECTION, shard = { index: 1, count: 1 }, from, to, step } = options;
  const selected = compileSelection(selection, trajectory.header, { file: "--sele1" });
  const sampler = new Sampler(trajectory, correlation, selected, shard);
  let [frames, samples, start, end] = [0, 0, 0, 0];
  for await (const frame of evenFrames(withinRange(trajectory, { from, to }), step)) {
    const { roster, values } = sampler.sample(frame);
    store.add(frames, roster, values);
    samples += roster.keys.length;
    if (frames++ === 0) start = frame.time;
    end = frame.time;
    options.onProgress?.(frames);
  }
  if (frames >= 2) return { frames, samples, interval: (end - start) / (frames - 1), lacking: sampler.lacking };
  const problem = `a time correlation needs two frames or more, and there ${frames ? "is one" : "are none"}`;
  throw new InputError({ file: trajectory.name }, problem, "Use a longer trajectory; check --from, --to and --step.");
}

/** Reads the trajectory once, and sums the correlation over the objects of one shard. */
export async function accumulate(
  trajectory: Trajectory,
  correlation: Correlation,
  options: CorrelateOptions,
): Promise<Sums> {
  const { memory = defaultMemory(), order = DEFAULT_ORDER, maxLag = Infinity, cores = 1 } = options;
  const { width, displacement = false } = correlation;
  const recipe: Recipe = { channels: 1, features: width, ...correlation.expansion?.(order), width, displacement };
  const store = new Store(width, memory);
  let machine: Machine | undefined;
  try {
    const { samples, ...collected } = await collect(trajectory, correlation, options, store);
    const lags = Math.min(collected.frames, Math.floor(maxLag / collected.interval + 1e-9) + 1);
    const groups = emptyGroups(recipe.channels, lags);
    machine = new Machine(options.threads ?? Math.max(1, Math.min(cores, Math.floor(samples / FRAMES_PER_THREAD))));
    const blocks = new TwoBlocks(machine, recipe, options.blockFrames ?? blockFramesFor(recipe, memory / 4, lags));
    let objects = 0;
    for (const cohort of cohortsOf(store.tracks())) {
      await blocks.add(cohort, groups[cohort.group]);
      objects += cohort.tracks.length;
    }
    const { units, dimensions = 3 } = trajectory.header;
    return { ...collected, units, dimensions, objects, groups };
  } finally {
    machine?.close();
    store.close();
  }
}

/** The table, from the sums over all the objects. */
export async function finish(sums: Sums, correlation: Correlation, options: CorrelateOptions): Promise<Table> {
  const {
    selection = DEFAULT_SELECTION,
    order = DEFAULT_ORDER,
    dimensions = sums.dimensions,
    fitFrom,
    fitTo,
  } = options;
  const { objects, lacking, frames } = sums;
  const what = correlation.needs?.what;
  if (objects === 0) {
    const problem = lacking ? `none of the selected objects has any ${what}` : "the selection is empty in every frame";
    throw new RunError(problem, "Change --sele1. simpipe info lists what can be selected.");
  }
  if (lacking) warn(`${lacking} of the selected objects have no ${what}, and were left out.`);
  const curves = curvesOf(sums, correlation.displacement === true);
  const table = await correlation.table(curves, { order, dimensions, fitFrom, fitTo });
  return { ...table, notes: { sele1: selection, frames, objects, ...table.notes } };
}

/** A time correlation of a trajectory, such as "rcorr", as the table that `dynamicprops` writes. */
export async function correlate(
  trajectory: Trajectory,
  correlation: string | Correlation,
  options: CorrelateOptions = {},
): Promise<Table> {
  const chosen = typeof correlation === "string" ? findCorrelation(correlation) : correlation;
  return finish(await accumulate(trajectory, chosen, options), chosen, options);
}
