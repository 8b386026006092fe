import { emptyHistogram } from "./bins.ts";

/** Where OpenMD's histograms of coordination end. */
export const MOST_COORDINATION = 18;

/** A histogram of values, with the count and the sum of all of them, outside its range too. */
export type Distribution = { bins: Float64Array; count: number; outside: number; total: number };

export function emptyDistribution(bins: number): Distribution {
  return { bins: emptyHistogram(bins), count: 0, outside: 0, total: 0 };
}

/** NaN is no value. `max` itself falls in the last bin. */
export function addToDistribution(
  distribution: Distribution,
  values: Float64Array,
  min: number,
  max: number,
  times = 1,
): void {
  const { bins } = distribution;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    distribution.count += times;
    distribution.total += times * value;
    if (value < min || value > max) distribution.outside += times;
    else bins[Math.min(bins.length - 1, Math.floor(((value - min) * bins.length) / (max - min)))] += times;
  }
}

/** The share of the values in each bin, over its width. */
export function densitiesOf({ bins, count }: Distribution, range: number): Float64Array {
  return bins.map((inBin) => (inBin * bins.length) / (count * range));
}
