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
