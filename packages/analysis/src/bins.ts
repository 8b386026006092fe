import { LIMITS, UsageError } from "@simpipe/core";
import type { TableColumn } from "@simpipe/tables";

/** Equal, half-open bins between two values. */
export interface BinnedAxis extends Omit<TableColumn, "values"> {
  readonly from: number;
  readonly to: number;
  readonly bins: number;
}

/** The bin centres of each axis, with a row for each combination and the last axis fastest. */
export function axisColumns(...axes: readonly BinnedAxis[]): TableColumn[] {
  const rowsOf = (some: readonly BinnedAxis[]): number => some.reduce((rows, { bins }) => rows * bins, 1);
  return axes.map(({ from, to, bins, ...column }, k) => {
    const repeats = rowsOf(axes.slice(k + 1));
    const centre = (bin: number): number => (from * (bins - bin - 0.5) + to * (bin + 0.5)) / bins;
    return {
      ...column,
      values: new Float64Array(rowsOf(axes)).map((_, row) => centre(Math.floor(row / repeats) % bins)),
    };
  });
}

/** Zeros for a histogram with these numbers of bins along its axes. */
export function emptyHistogram(...bins: readonly number[]): Float64Array {
  const total = bins.reduce((product, count) => product * count);
  if (total <= LIMITS.bins) return new Float64Array(total);
  throw new UsageError(`${bins.join(" × ")} bins are more than the limit of ${LIMITS.bins}`, "Ask for fewer bins.");
}

/** cos = 1 falls in the last bin. */
export function cosineBin(cosine: number, bins: number): number {
  return Math.max(0, Math.min(bins - 1, Math.floor(0.5 * (cosine + 1) * bins)));
}

export function cosineAxis(name: string, label: string, bins: number): BinnedAxis {
  return { name, label, from: -1, to: 1, bins };
}

/** The bin of each value among equal ones, or −1 outside them. `to` itself falls in the last. */
export function binsOfValues(values: ArrayLike<number>, { from, to, bins }: Omit<BinnedAxis, "name">): Int32Array {
  const width = (to - from) / bins;
  // A cosine may pass ±1 by rounding.
  const slack = 1e-12 * (to - from);
  return Int32Array.from(values, (value) =>
    value >= from - slack && value <= to + slack
      ? Math.max(0, Math.min(bins - 1, Math.floor((value - from) / width)))
      : -1,
  );
}

/** The bins of two axes as one, in which the second, of `innerBins`, runs faster. */
export function crossedBins(outer: Int32Array, inner: Int32Array, innerBins: number): Int32Array {
  return outer.map((bin, n) => (bin < 0 || inner[n] < 0 ? -1 : bin * innerBins + inner[n]));
}

/** The sum of the values in each bin, without those that are NaN. Without values, the number in each bin. */
export function sumsIn(binOf: Int32Array, bins: number, values?: ArrayLike<number>): Float64Array {
  const sums = emptyHistogram(bins);
  for (let n = 0; n < binOf.length; n++) {
    const value = values ? values[n] : 1;
    if (binOf[n] >= 0 && !Number.isNaN(value)) sums[binOf[n]] += value;
  }
  return sums;
}

/** The sum and the number of the values in each bin. Their ratio, after any averaging, is the mean of all values. */
export function pooledIn(binOf: Int32Array, bins: number, values: Float64Array) {
  const known = values.map((value) => (Number.isNaN(value) ? 0 : 1));
  return { total: sumsIn(binOf, bins, values), count: sumsIn(binOf, bins, known) };
}

/** NaN for an empty bin. */
export function meansIn(binOf: Int32Array, bins: number, values: Float64Array): Float64Array {
  const { total, count } = pooledIn(binOf, bins, values);
  return ratios(total, count);
}

export function ratios(above: Float64Array, below: Float64Array, factor = 1): Float64Array {
  return above.map((value, bin) => (factor * value) / below[bin]);
}

export function runningSums(values: Float64Array): Float64Array {
  const sums = values.slice();
  for (let k = 1; k < sums.length; k++) sums[k] += sums[k - 1];
  return sums;
}
