import { type DataObject, defaultThreads, type Frame, InputError, objectCount, type Trajectory } from "@simpipe/core";
import { BUILT_IN_ANALYSES } from "../analyses/index.ts";
import { Snapshots } from "../snapshot.ts";
import { Helper } from "./helpers.ts";
import { addToTallies, emptyTallies, makePlan, mergeShares, type Plan, type Requests } from "./plan.ts";
import type { Tally } from "./tally.ts";

export interface PassOptions {
  /** Absent: as many as the cores and the work warrant. */
  readonly threads?: number;
  /** Adds error bars, from at least this many blocks of frames and at most twice as many. */
  readonly blocks?: number;
  /** Which frames are this process's to analyse. Absent: all. */
  readonly isOwn?: (index: number) => boolean;
  readonly onFrame?: (framesRead: number) => void;
}

export interface Gathered extends DataObject {
  readonly plan: Plan;
  readonly tallies: readonly Tally[];
}

/** Left to itself, a pass starts a helper each time that it has spent about as long analysing as a start takes. */
const WORTH_A_HELPER_MS = 100;

/** Shares the frames between this thread and its helpers. */
class Crew {
  private readonly plan: Plan;
  private readonly snapshots: Snapshots;
  private readonly tallies: Tally[];
  private readonly helpers: Helper[] = [];
  private readonly mostHelpers: number;
  private readonly isEager: boolean;
  private busyMs = 0;

  constructor(plan: Plan, snapshots: Snapshots, threads: number | undefined) {
    this.plan = plan;
    this.snapshots = snapshots;
    this.tallies = emptyTallies(plan);
    // A thread cannot be sent functions, so it knows only the analyses that it is built with.
    const areBuiltIn = plan.jobs.every((job) => BUILT_IN_ANALYSES.some(({ name }) => name === job.name));
    this.mostHelpers = areBuiltIn ? (threads ?? defaultThreads()) - 1 : 0;
    this.isEager = threads !== undefined;
  }

  get failed(): boolean {
    return this.helpers.some((helper) => helper.failed);
  }

  take(frame: Frame, index: number): void {
    if (this.helpers.some((helper) => helper.offer(frame, index))) return;
    const start = performance.now();
    addToTallies(this.tallies, this.plan, this.snapshots.of(frame, index));
    this.busyMs += performance.now() - start;
    const wanted = Math.min(this.mostHelpers, this.isEager ? Infinity : Math.floor(this.busyMs / WORTH_A_HELPER_MS));
    while (this.helpers.length < wanted) this.helpers.push(new Helper(this.snapshots.header, this.plan));
  }

  async finish(): Promise<Tally[]> {
    const others = await Promise.all(this.helpers.map((helper) => helper.finish()));
    return mergeShares(this.plan, [this.tallies, ...others]);
  }

  stop(): void {
    for (const helper of this.helpers) helper.stop();
  }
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

/** Reads the trajectory once for all the (resolved) requests. */
export async function gather(trajectory: Trajectory, requests: Requests, options: PassOptions): Promise<Gathered> {
  const snapshots = new Snapshots(trajectory.header);
  const frames = trajectory.frames[Symbol.asyncIterator]();
  let crew: Crew | undefined;
  try {
    const leading = await leadingFrames(frames);
    if (leading.length === 0) {
      const remedy = "Check the file, and --from and --to.";
      throw new InputError({ file: trajectory.name }, "there is no frame to analyse", remedy);
    }
    const first = isBare(leading[leading.length - 1]) ? 0 : leading.length - 1;
    const plan = makePlan(requests, options.blocks, snapshots, snapshots.of(leading[first], first));
    crew = new Crew(plan, snapshots, options.threads);
    for (let index = 0; !crew.failed; index++) {
      const frame: Frame | undefined = leading.shift() ?? (await frames.next()).value;
      if (!frame) break;
      if (options.isOwn?.(index) ?? true) crew.take(frame, index);
      options.onFrame?.(index + 1);
    }
    return { plan, tallies: await crew.finish() };
  } finally {
    crew?.stop();
    await frames.return?.();
  }
}
