import { type Frame, type Header, InputError, type Trajectory, warn } from "@simpipe/core";

/** Of the interval. Text formats round their times. */
const SLACK = 1e-3;
/** The interval is taken from at most this many frames at the start. */
const OPENING_FRAMES = 8;

interface Beat {
  /** The time of the first frame that is on it. */
  readonly start: number;
  readonly interval: number;
}

/**
 * The first of two neighbouring frames that are surely regular, or −1. A run may stop between two regular frames, which
 * `end` marks, and a run that continues it starts there.
 */
function firstRegularGap(opening: readonly Frame[], { run }: Header): number {
  const isRegular = (k: number): boolean =>
    k < opening.length && !opening[k].end && !(run && k === 0 && opening[0].step > 0);
  return opening.findIndex((_, k) => isRegular(k) && isRegular(k + 1));
}

function beatOf(opening: readonly Frame[], header: Header): Beat {
  const gaps = opening.slice(1).map(({ time }, k) => time - opening[k].time);
  const regular = firstRegularGap(opening, header);
  // A frame off the beat can only shorten a gap.
  const anchor = regular >= 0 ? regular : Math.max(0, gaps.indexOf(Math.max(...gaps)));
  const interval = gaps[anchor];
  const isOnBeat = ({ time }: Frame): boolean => {
    const beats = (opening[anchor].time - time) / interval;
    return Math.abs(beats - Math.round(beats)) <= SLACK;
  };
  return { start: (opening.find(isOnBeat) ?? opening[anchor]).time, interval };
}

async function* withBeat({ frames, header }: Trajectory): AsyncGenerator<[Frame, Beat]> {
  const opening: Frame[] = [];
  let beat: Beat | undefined;
  for await (const frame of frames) {
    opening.push(frame);
    if (!beat && firstRegularGap(opening, header) < 0 && opening.length < OPENING_FRAMES) continue;
    beat ??= beatOf(opening, header);
    for (const each of opening.splice(0)) yield [each, beat];
  }
  for (const each of opening) yield [each, beatOf(opening, header)];
}

function uneven(file: string, frame: Frame, previous: Frame, interval: number): InputError {
  const shown = (time: number): number => Number(time.toPrecision(10));
  const which = `the frame at time ${shown(frame.time)} (step ${frame.step})`;
  if (frame.time <= previous.time) {
    const problem = `time does not advance: ${which} follows one at ${shown(previous.time)}`;
    return new InputError({ file }, problem, "Analyse each run separately, or name the files in order of time.");
  }
  const gap = shown(frame.time - previous.time);
  const problem = `the frames are unevenly spaced: ${which} comes ${gap} after the one before, not ${shown(interval)}`;
  return new InputError({ file }, problem, `Keep to an even stretch, with --to or --from ${shown(previous.time)}.`);
}

/**
 * Every `step`-th of the evenly spaced frames. One that stands between two beats is left out if a run began or ended
 * there, and any other unevenness is refused.
 */
export async function* evenFrames(trajectory: Trajectory, step = 1): AsyncGenerator<Frame> {
  const leaveOut = ({ time }: Frame): void =>
    warn(
      `${trajectory.name}: a run began or ended at time ${time}, off the regular interval. That frame was left out.`,
    );
  let previous: Frame | undefined;
  let early: Frame | undefined;
  let count = 0;
  for await (const [frame, { start, interval }] of withBeat(trajectory)) {
    if (previous && early) throw uneven(trajectory.name, early, previous, interval);
    const beats = previous ? (frame.time - previous.time) / interval : Number(frame.time === start);
    if (Math.abs(beats - 1) <= SLACK && !(interval <= 0 && previous)) {
      previous = frame;
      if (count % step === 0) yield frame;
      count += 1;
    } else if (previous && !(interval > 0 && beats > 0 && beats < 1)) {
      throw uneven(trajectory.name, frame, previous, interval);
    } else if (frame.end || !previous) leaveOut(frame);
    // Other formats do not mark the end of a run, so only the end of the input can tell.
    else early = frame;
  }
  if (early) leaveOut(early);
}
