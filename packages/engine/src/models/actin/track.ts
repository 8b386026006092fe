// The bead's path at the frames, from which its speed, the breaking of symmetry and the freezing of nodes follow.
import { norm, normalize, subtract, type Vec3 } from "@simpipe/core";

export interface TrackPoint {
  readonly step: number;
  readonly position: Vec3;
}

export interface SymmetryBreak {
  /** Of the first frame with the bead more than its radius from its start. */
  readonly step: number;
  /** Of the first frame with more than half the top speed. */
  readonly onsetStep: number;
  /** Of the bead's displacement in the frames before the onset. */
  readonly direction: Vec3;
}

const FRAMES_BEFORE_ONSET = 20;

/** In µm a step. */
export function speedBetween(earlier: TrackPoint, later: TrackPoint): number {
  return norm(subtract(later.position, earlier.position)) / (later.step - earlier.step);
}

/** Since the frame before each, in µm a step. */
export function speedsOf(track: readonly TrackPoint[]): number[] {
  return track.map((point, frame) => (frame ? speedBetween(track[frame - 1], point) : 0));
}

export function fastestFrame(speeds: readonly number[]): number {
  return speeds.reduce((best, speed, frame) => (speed > speeds[best] ? frame : best), 0);
}

export function findSymmetryBreak(track: readonly TrackPoint[], radius: number): SymmetryBreak | undefined {
  const broken = track.find(({ position }) => norm(position) > radius);
  if (!broken) return undefined;
  const speeds = speedsOf(track);
  const half = speeds[fastestFrame(speeds)] / 2;
  const onset = Math.max(
    0,
    speeds.findIndex((speed) => speed > half),
  );
  const from = track[Math.max(0, onset - FRAMES_BEFORE_ONSET)];
  const direction = normalize(subtract(track[onset].position, from.position));
  return { step: broken.step, onsetStep: track[onset].step, direction };
}

/** The step of the latest frame at which the bead was `lag` nearer to its start than at the last, if there is one. */
export function stepLeftBehind(track: readonly TrackPoint[], lag: number): number | undefined {
  const limit = norm(track[track.length - 1].position) - lag;
  return track.findLast(({ position }) => norm(position) < limit)?.step;
}
