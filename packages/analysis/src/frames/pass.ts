// A pass of analyses that take each frame by itself, so that frames can be dealt to threads, ranks and shards.
import { type DataObject, type Frame, InputError, objectCount, type Trajectory } from "@simpipe/core";
import type { Pass, Requests, Share } from "../family.ts";
import { Snapshots } from "../snapshots.ts";
import type { Analysis } from "./analysis.ts";
import { HistoryOnDisk } from "./history.ts";
import { jobsFor, type Plan, resolveRequests } from "./plan.ts";
import type { AnalysisRegistry } from "./registry.ts";
import { RowStream } from "./row-stream.ts";
import { isSeries } from "./series.ts";
import { tableOf } from "./tables.ts";
import { mergeShares } from "./tallies.ts";
import type { Tally } from "./tally.ts";
import { FrameDealer } from "./threads.ts";

export interface AnalyseOptions {
  /** Absent: as many as the cores and the work warrant. */
  readonly threads?: number;
  /** Adds error bars, from at least this many blocks of frames and at most twice as many. */
  readonly blocks?: number;
}

export interface Gathered extends DataObject {
  readonly plan: Plan;
  readonly tallies: readonly Tally[];
}

/** A model without a box may start from nothing. So many such frames are held back in the hope of a fuller one. */
const MOST_BARE_FRAMES = 10_000;

/** Fewer than four points span no volume. */
function isBare(frame: Frame): boolean {
  return frame.box === null && objectCount(frame) < 4;
}

/** The frames up to the first that can give defaults, such as a length. */
async function leadingFrames(frames: AsyncIterator<Frame>): Promise<Frame[]> {
  const leading: Frame[] = [];
  for (let next = await frames.next(); !next.done; next = await frames.next()) {
    leading.push(next.value);
    if (!isBare(next.value) || leading.length >= MOST_BARE_FRAMES) break;
  }
  return leading;
}

/** Shards take the frames in turn, and within a shard so do the ranks. */
function isOwn(index: number, { shard, rank, ranks }: Share): boolean {
  return index % (shard.count * ranks) === shard.index - 1 + shard.count * rank;
}

/** Reads the trajectory once for all the (resolved) requests. */
async function gather(
  registry: AnalysisRegistry,
  requests: Requests,
  options: AnalyseOptions,
  trajectory: Trajectory,
  share: Share,
  histories: readonly (HistoryOnDisk | undefined)[],
): Promise<Gathered> {
  const snapshots = new Snapshots(trajectory.header);
  const frames = trajectory.frames[Symbol.asyncIterator]();
  const start = performance.now();
  let dealer: FrameDealer | undefined;
  let rows: RowStream | undefined;
  try {
    const leading = await leadingFrames(frames);
    if (leading.length === 0) {
      const remedy = "Check the file, and --from and --to.";
      throw new InputError({ file: trajectory.name }, "there is no frame to analyse", remedy);
    }
    const first = isBare(leading[leading.length - 1]) ? 0 : leading.length - 1;
    const { model, units, dimensions } = trajectory.header;
    const jobs = await jobsFor(registry, requests, snapshots, snapshots.of(leading[first], first));
    const plan = { jobs, blocks: options.blocks, description: { model, units, dimensions } };
    const analyses = jobs.map(({ name }) => registry.find(name));
    if (share.onRows?.some(Boolean) || histories.some(Boolean)) rows = new RowStream(analyses, plan, share, histories);
    const threads = options.threads ?? (share.ranks > 1 ? 1 : undefined);
    dealer = new FrameDealer(registry, plan, snapshots, { threads, onRows: rows?.add, streamed: rows?.streamed });
    for (let index = 0; ; index++) {
      const frame: Frame | undefined = leading.shift() ?? (await frames.next()).value;
      if (!frame) break;
      if (isOwn(index, share)) await dealer.take(frame, index);
      share.onFrame?.(index + 1);
      if (rows) await rows.afterFrame(index);
    }
    const tallies = await dealer.finish();
    await rows?.finish();
    for (const analysis of analyses) registry.adviseOnThreads(analysis, threads, performance.now() - start);
    return { plan, tallies };
  } catch (error) {
    await rows?.salvage();
    throw error;
  } finally {
    dealer?.stop();
    await frames.return?.();
  }
}

/** `--gofr` is true, and `--gofr --nrbins` has its value. */
export function flagValues(requests: Requests, blocks: number | undefined): DataObject {
  const entries = Object.entries(requests).flatMap(([name, values]) => [
    [`--${name}`, true],
    ...Object.entries(values).map(([flag, value]) => [`--${name} --${flag}`, value]),
  ]);
  return { ...Object.fromEntries(entries), "--blocks": blocks };
}

export function framePass(registry: AnalysisRegistry, given: Requests, options: AnalyseOptions): Pass<Gathered> {
  const requests = resolveRequests(registry, given);
  const analyses = Object.keys(requests).map((name) => registry.find(name));
  let histories: (HistoryOnDisk | undefined)[] = [];
  return {
    analyses,
    settings: flagValues(requests, options.blocks),
    isSeries: analyses.map(isSeries),
    gather(trajectory, share) {
      histories = share.isStored ? [] : analyses.map((analysis) => HistoryOnDisk.of(analysis));
      return gather(registry, requests, options, trajectory, share, histories);
    },
    merge(shares) {
      const tallies = shares.map((share) => share.tallies);
      return { plan: shares[0].plan, tallies: mergeShares(analyses, tallies) };
    },
    table({ plan, tallies }, job) {
      const history = histories[job];
      const analysis: Analysis = history
        ? { ...analyses[job], finish: (_, settings) => history.table(settings) }
        : analyses[job];
      return tableOf(analysis, plan.jobs[job], tallies[job], plan);
    },
  };
}
