/** The energy and its derivative, at the distance `at` along a line. */
export interface Trial {
  readonly at: number;
  readonly energy: number;
  readonly slope: number;
}

export interface SearchLimits {
  /** The share of the first slope that may remain. */
  readonly flatness: number;
  readonly furthest: number;
  /** Energies that differ by less are equal to within rounding. */
  readonly noise: number;
}

/** The relative rounding error of a sum of energies. */
export const ENERGY_NOISE = { double: 1e-13, mixed: 1e-7 } as const;

/** The share of the first slope's promise that a trial must keep. */
const SUFFICIENT_DECREASE = 1e-4;
const MAX_TRIALS = 25;

/** Where the slope would vanish if it were linear, kept away from the ends; or else the middle. */
function between(low: Trial, high: Trial): number {
  const share = high.slope > 0 ? low.slope / (low.slope - high.slope) : 0.5;
  return low.at + (high.at - low.at) * Math.min(0.9, Math.max(0.1, Number.isFinite(share) ? share : 0.1));
}

/**
 * Looks for a point that meets Wolfe's strong conditions, and failing that takes the lowest that it has seen. The point
 * that it returns is the last that it tried. There is none if nothing lies lower than `start`.
 */
export function searchLine<T extends Trial>(
  start: Trial,
  tryAt: (at: number) => T,
  { flatness, furthest, noise }: SearchLimits,
): T | undefined {
  let [low, high]: [Trial, Trial?] = [start];
  let at = Math.min(1, furthest);
  for (let trials = 0; trials < MAX_TRIALS; trials++) {
    const trial = tryAt(at);
    const isLower = trial.energy <= Math.min(low.energy, start.energy + SUFFICIENT_DECREASE * at * start.slope) + noise;
    const isFlat = Math.abs(trial.slope) <= -flatness * start.slope;
    // To rounding, since a first step that is as long as allowed is worked out in another way than the limit.
    const isAtLimit = at >= furthest * (1 - 1e-12);
    if (isLower && (isFlat || (isAtLimit && trial.slope < 0))) return trial;
    if (isLower && trial.slope < 0) low = trial;
    else high = trial;
    at = high ? between(low, high) : Math.min(furthest, 3 * at);
  }
  return low.energy < start.energy - noise ? tryAt(low.at) : undefined;
}
