import {
  type Frame,
  type FrameEvent,
  InputError,
  isStop,
  option,
  SeriesBuffer,
  type Trajectory,
  warn,
} from "@simpipe/core";

export interface FrameRange {
  /** Uses frames 0, n, 2n… of those within the times. */
  readonly step?: number;
  /** Both bounds are included, in the trajectory's unit of time. */
  readonly from?: number;
  readonly to?: number;
}

export const RANGE_OPTIONS = {
  step: option.number("Use every n-th frame", { aliases: ["n"], bounds: { whole: true, min: 1 } }),
  from: option.number("Skip frames before this time"),
  to: option.number("Skip frames after this time"),
} as const;

/** Times are products such as 3 × 0.1, so a bound must forgive their rounding. */
const TIME_SLACK = 1e-12;

export function isInRange(time: number, { from = -Infinity, to = Infinity }: FrameRange): boolean {
  const slack = TIME_SLACK * Math.abs(time);
  return time >= from - slack && time <= to + slack;
}

/** Of the largest coordinate. A restart file may hold fewer digits than the trajectory. */
const POSITION_SLACK = 1e-4;

export function hasSamePositions(frame: Frame, other: Frame): boolean {
  const { position: now = [] } = frame.columns;
  const { position: before = [] } = other.columns;
  if (now.length !== before.length) return false;
  let largest = 0;
  let farthest = 0;
  for (let i = 0; i < now.length; i++) {
    largest = Math.max(largest, Math.abs(now[i]));
    farthest = Math.max(farthest, Math.abs(now[i] - before[i]));
  }
  return farthest <= POSITION_SLACK * largest;
}

function hasSameBox({ box: a }: Frame, { box: b }: Frame): boolean {
  if (!a || !b) return a === b;
  const slack = POSITION_SLACK * Math.max(...a.map(Math.abs));
  return a.every((value, k) => Math.abs(value - b[k]) <= slack);
}

function isRepeat(frame: Frame, previous: Frame): boolean {
  return frame.time === previous.time && hasSameBox(frame, previous) && hasSamePositions(frame, previous);
}

/** Is shown each frame in turn, and warns of those that it finds to repeat the one before. */
function repeatFinder(name: string): (frame: Frame) => boolean {
  let previous: Frame | undefined;
  return (frame) => {
    const repeats = previous !== undefined && isRepeat(frame, previous);
    if (repeats) {
      warn(`${name}: the frame at time ${frame.time} is repeated, as where two runs were joined. It was dropped.`);
    }
    previous = frame;
    return repeats;
  };
}

/** Where two runs were joined, the frame that both hold is used once. */
export async function* withoutRepeats({ name, frames }: Trajectory): AsyncGenerator<Frame> {
  const isDropped = repeatFinder(name);
  for await (const frame of frames) if (!isDropped(frame)) yield frame;
}

/** Holds the rows and events of frames that are left out, for the next one that is kept. */
class Leftovers {
  private readonly rows = new SeriesBuffer();
  private events: FrameEvent[] = [];

  keep({ series, events = [] }: Frame): void {
    this.rows.addAll(series);
    this.events = this.events.concat(events);
  }

  addedTo(frame: Frame): Frame {
    if (this.rows.size === 0 && this.events.length === 0) return frame;
    this.keep(frame);
    const events = this.events.splice(0);
    return { ...frame, series: this.rows.take(), events: events.length ? events : undefined };
  }
}

/**
 * Whether a frame that a run ended with breaks the rhythm of the regular ones. `interval` is theirs so far. The last
 * frames of runs that were all shorter than one interval are all that there is, and stay.
 */
function isStray(stop: Frame, previous: Frame, next: Frame, interval: number | undefined): boolean {
  const gap = stop.step - previous.step;
  // A dump of the first release does not say which of its frames are off the schedule.
  const isOff = stop.offSchedule ?? (interval !== undefined && gap < interval);
  const hasRhythm = stop.end === "interrupted" || interval !== undefined || next.end === undefined;
  return next.step > stop.step && isOff && gap !== interval && hasRhythm;
}

/** A run that was stopped between two frames and then continued has the frames of the unbroken run. */
async function* withoutStops(name: string, frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  const leftovers = new Leftovers();
  let previous: Frame | undefined;
  let stop: Frame | undefined;
  let interval: number | undefined;
  const kept = (frame: Frame): Frame => {
    if (previous && !isStop(previous) && !isStop(frame)) interval = frame.step - previous.step;
    previous = frame;
    return leftovers.addedTo(frame);
  };
  for await (const frame of frames) {
    if (stop && previous && isStray(stop, previous, frame, interval)) {
      leftovers.keep(stop);
      if (stop.end === "finished") {
        warn(
          `${name}: a run ended at time ${stop.time}, off the regular interval. That frame is left out, unless --to ends there.`,
        );
      }
    } else if (stop) yield kept(stop);
    stop = frame.end ? frame : undefined;
    if (!stop) yield kept(frame);
  }
  if (stop) yield kept(stop);
}

/**
 * The frames in a range. Where two runs were joined, the frame that both hold is used once, or if it lies between two
 * regular ones, not at all. The rows and events of frames that the stride passes over go to the next.
 */
export function withinRange(trajectory: Trajectory, { step = 1, from, to }: FrameRange): Trajectory {
  async function* inRange(): AsyncGenerator<Frame> {
    let isComplete = false;
    const isDropped = repeatFinder(trajectory.name);
    try {
      for await (const frame of trajectory.frames) {
        if (isDropped(frame)) continue;
        isComplete = to !== undefined && isInRange(frame.time, { from: to });
        if (isInRange(frame.time, { from, to })) yield frame;
      }
    } catch (error) {
      if (!(isComplete && error instanceof InputError)) throw error;
      warn(`${error.message.split("\n")[0]}. That lies after the frames that are wanted.`);
    }
  }
  async function* everyStep(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
    const leftovers = new Leftovers();
    let index = 0;
    for await (const frame of frames) {
      if (index % step === 0) yield leftovers.addedTo(frame);
      else leftovers.keep(frame);
      index += 1;
    }
  }
  const regular = withoutStops(trajectory.name, inRange());
  return { ...trajectory, frames: step === 1 ? regular : everyStep(regular) };
}
