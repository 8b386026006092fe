export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The standard error of the mean of independent samples: s/√n. NaN for fewer than two. */
function standardError(samples: ArrayLike<number>): number {
  const centre = mean(samples);
  const squares = Array.from(samples, (value) => (value - centre) ** 2);
  return Math.sqrt(sum(squares) / (samples.length * (samples.length - 1)));
}

/** The standard error of a correlated series' mean, from the means of consecutive blocks that outlast the correlation. */
export function blockError(series: ArrayLike<number>, blocks = 5): number {
  const values = Float64Array.from(series);
  const count = Math.min(blocks, values.length);
  const edge = (block: number): number => Math.round((block * values.length) / count);
  return standardError(Array.from({ length: count }, (_, b) => mean(values.subarray(edge(b), edge(b + 1)))));
}

export interface FittedLine {
  readonly slope: number;
  at(x: number): number;
}

/** By least squares. Through one point it is flat. */
export function fitLine(xs: readonly number[], ys: readonly number[]): FittedLine {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const spread = sum(xs.map((x) => (x - meanX) ** 2));
  const slope = xs.length === 1 ? 0 : sum(xs.map((x, k) => (x - meanX) * (ys[k] - meanY))) / spread;
  return { slope, at: (x) => meanY + slope * (x - meanX) };
}
