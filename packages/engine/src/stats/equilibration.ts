// Where the start of a run stops to bias its means.

/** The stats that relax slowest, and that any molecular run has. */
export const RELAXING_STATS = ["potentialEnergy", "temperature", "volume"];
/** With fewer values, noise decides. */
export const LEAST_FOR_EQUILIBRATION = 40;

export interface Equilibration {
  /** The index of the first value to keep. */
  readonly first: number;
  /** False if a series still drifts after half the run. */
  readonly isSettled: boolean;
}

/** The marginal standard error rule: the d, up to half the series, for which Σ (x − x̄)² / (n − d)² over the rest is least. */
function truncationOf(values: ArrayLike<number>, leastGain: number): number {
  const { length } = values;
  let [count, mean, squares] = [0, 0, 0];
  let [best, least, score] = [0, Infinity, Infinity];
  for (let d = length - 1; d >= 0; d--) {
    if (!Number.isFinite(values[d])) continue;
    const deviation = values[d] - mean;
    count += 1;
    mean += deviation / count;
    squares += deviation * (values[d] - mean);
    // A constant has only rounding noise.
    score = Math.max(squares / count, (1e-9 * mean) ** 2) / count;
    if (d <= length / 2 && score <= least) [best, least] = [d, score];
  }
  return score > (1 + leastGain) * least ? best : 0;
}

/** `series` are of equal length. The slowest decides. Nothing is dropped to lower the squared error by less than the share `leastGain`. */
export function equilibrationOf(series: readonly ArrayLike<number>[], leastGain = 0): Equilibration {
  const first = Math.max(0, ...series.map((values) => truncationOf(values, leastGain)));
  return { first, isSettled: series.every(({ length }) => first < 0.47 * length) };
}
