import { type Frame, type Trajectory, warn } from "@simpipe/core";

export interface FrameRange {
  /** Uses frames 0, n, 2n… of those within the times. */
  readonly step?: number;
  /** Both bounds are included, in the trajectory's unit of time. */
  readonly from?: number;
  readonly to?: number;
}

/** Times are products such as 3 × 0.1, so a bound must forgive their rounding. */
const TIME_SLACK = 1e-12;

export function isInRange(time: number, { from = -Infinity, to = Infinity }: FrameRange): boolean {
  const slack = TIME_SLACK * Math.abs(time);
  return time >= from - slack && time <= to + slack;
}

function isRepeat(frame: Frame, previous: Frame): boolean {
  if (frame.time !== previous.time) return false;
  const [now, before] = [frame.columns.position, previous.columns.position];
  // A restart file may hold fewer digits than the trajectory, so the same step counts as the same frame.
  return frame.step === previous.step || (now.length === before.length && now.every((x, i) => x === before[i]));
}

/** The frames in a range. Where two runs were joined, the frame that both hold is used once. */
export function withinRange(trajectory: Trajectory, { step = 1, from, to }: FrameRange): Trajectory {
  async function* frames(): AsyncGenerator<Frame> {
    let previous: Frame | undefined;
    let index = 0;
    for await (const frame of trajectory.frames) {
      const repeated = previous !== undefined && isRepeat(frame, previous);
      previous = frame;
      if (repeated) {
        warn(
          `${trajectory.name}: the frame at time ${frame.time} is repeated, as where two runs were joined. It was dropped.`,
        );
        continue;
      }
      if (isInRange(frame.time, { from, to }) && index++ % step === 0) yield frame;
    }
  }
  return { ...trajectory, frames: frames() };
}
