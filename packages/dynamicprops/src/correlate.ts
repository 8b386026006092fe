import { freemem } from "node:os";
import {
  findDeclared,
  type GivenOptions,
  resolveOptions,
  type Shard,
  simpleSettings,
  type Weighted,
  WHOLE_JOB,
  withErrorBars,
} from "@simpipe/analysis";
import { KernelPool } from "@simpipe/compute";
import { compileSelection, InputError, RunError, type Trajectory, warn } from "@simpipe/core";
import { type FrameRange, withinRange } from "@simpipe/io";
import type { Table } from "@simpipe/tables";
import type { Recipe } from "./block.ts";
import { cohortsOf } from "./cohorts.ts";
import type { Correlation, Curves } from "./correlation.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import { evenFrames } from "./even-frames.ts";
import { withDiffusionFigure } from "./fit-figure.ts";
import { checkDimensions } from "./motion/options.ts";
import { Sampler } from "./sampler.ts";
import { Store } from "./store/store.ts";
import { curvesOf, emptyGroups, type Sums } from "./sums.ts";
import { blockFramesFor, TwoBlocks } from "./two-blocks.ts";

export const DEFAULT_SELECTION = "all";
/** Starting a thread takes about as long as transforming this many frames of objects. */
const FRAMES_PER_THREAD = 4e6;

export interface CorrelateOptions extends FrameRange {
  /** The options that the correlation declares. */
  readonly own?: GivenOptions;
  /** Adds error bars, from the scatter between groups of molecules. */
  readonly errors?: boolean;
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
  return findDeclared(CORRELATIONS, name, "correlation");
}

interface Collected extends Pick<Sums, "frames" | "interval" | "lacking" | "moving"> {
  /** The sum over frames of their objects. */
  readonly samples: number;
}

async function collect(
  trajectory: Trajectory,
  correlation: Correlation,
  options: CorrelateOptions,
  store: Store,
): Promise<Collected> {
  const { selection = DEFAULT_SELECTION, shard = WHOLE_JOB, from, to, step } = options;
  const selected = compileSelection(selection, trajectory.header, { file: "--sele1" });
  const own = resolveOptions(correlation, options.own ?? {});
  const sampler = new Sampler(trajectory, correlation, selected, shard, own);
  let frames = 0;
  let samples = 0;
  let start = 0;
  let end = 0;
  for await (const frame of evenFrames(withinRange(trajectory, { from, to }), step)) {
    const { roster, values } = sampler.sample(frame);
    const moving = sampler.motion?.moving ?? "";
    // Later frames only add axes, so too many can be refused at once.
    if (moving.length > Number(own.dimensions)) checkDimensions(moving, own);
    store.add(frames, roster, values);
    samples += roster.keys.length;
    if (frames === 0) start = frame.time;
    end = frame.time;
    frames += 1;
    options.onProgress?.(frames);
  }
  const { lacking, motion } = sampler;
  if (frames >= 2) return { frames, samples, interval: (end - start) / (frames - 1), lacking, moving: motion?.moving };
  const problem = `a time correlation needs two frames or more, and there ${frames ? "is one" : "are none"}`;
  throw new InputError({ file: trajectory.name }, problem, "Use a longer trajectory; check --from, --to and --step.");
}

/** Reads the trajectory once, and sums the correlation over the objects of one shard. */
export async function accumulate(
  trajectory: Trajectory,
  correlation: Correlation,
  options: CorrelateOptions,
): Promise<Sums> {
  const { memory = defaultMemory(), own = {}, maxLag = Infinity, cores = 1 } = options;
  const { width, displacement = false } = correlation;
  const recipe: Recipe = {
    channels: 1,
    features: width,
    ...correlation.expansion?.(resolveOptions(correlation, own)),
    width,
    displacement,
  };
  const store = new Store(width, memory);
  let pool: KernelPool | undefined;
  try {
    const { samples, ...collected } = await collect(trajectory, correlation, options, store);
    const lags = Math.min(collected.frames, Math.floor(maxLag / collected.interval + 1e-9) + 1);
    const groups = emptyGroups(recipe.channels, lags);
    pool = new KernelPool(options.threads ?? Math.max(1, Math.min(cores, Math.floor(samples / FRAMES_PER_THREAD))));
    const blocks = new TwoBlocks(pool, recipe, options.blockFrames ?? blockFramesFor(recipe, memory / 4, lags));
    let objects = 0;
    for (const cohort of cohortsOf(store.tracks())) {
      await blocks.add(cohort, groups[cohort.group]);
      objects += cohort.tracks.length;
    }
    const { units, dimensions = 3 } = trajectory.header;
    return { ...collected, units, dimensions, objects, groups };
  } finally {
    pool?.close();
    store.close();
  }
}

/** The table of each group of molecules that adds something to the correlation. */
function groupTables(curves: Curves, correlation: Correlation, own: GivenOptions): Weighted<Table>[] {
  const adding = curves.groups.filter(({ means }) => means.some((curve) => curve.some((value) => Math.abs(value) > 0)));
  return adding.map(({ means, pairs }) => ({ value: correlation.table({ ...curves, means }, own), weight: pairs[0] }));
}

/** The table, from the sums over all the objects. */
export async function finish(sums: Sums, correlation: Correlation, options: CorrelateOptions): Promise<Table> {
  const { selection = DEFAULT_SELECTION } = options;
  const own = resolveOptions(correlation, options.own ?? {});
  const { objects, lacking, frames } = sums;
  const what = correlation.needs?.what;
  if (objects === 0) {
    const problem = lacking ? `none of the selected objects has any ${what}` : "the selection is empty in every frame";
    throw new RunError(problem, "Change --sele1. simpipe info lists what can be selected.");
  }
  checkDimensions(sums.moving ?? "", own);
  if (lacking) warn(`${lacking} of the selected objects have no ${what}, and were left out.`);
  const curves = curvesOf(sums, correlation.displacement === true);
  const plain = correlation.table(curves, own);
  const { axes, centers, unwrap, "remove-drift": removesDrift } = own;
  const motion = simpleSettings({ axes, centers, unwrap, "remove-drift": removesDrift });
  const notes = { sele1: selection, ...motion, frames, objects, ...plain.notes, ...correlation.results?.(curves, own) };
  const table = withDiffusionFigure({ ...plain, notes });
  return options.errors ? withErrorBars(table, groupTables(curves, correlation, own), "groups", "molecules") : table;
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
