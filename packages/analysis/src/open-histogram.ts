// A histogram whose range is found on the way, in bounded memory.

/** Values fall in fine cells, whose width is a power of two. So the cells do not depend on the order of the values. */
const CELLS = 2 ** 16;

export interface OpenHistogram {
  min: number;
  max: number;
  width: number;
  /** Cell ⌊value/width⌋ lies at that number modulo CELLS. Empty before the first value. */
  counts: Float64Array;
  totals: Float64Array;
}

export function emptyOpenHistogram(): OpenHistogram {
  return { min: 0, max: 0, width: 0, counts: new Float64Array(0), totals: new Float64Array(0) };
}

/** Visits the mean and the number of the values in each cell. */
export function forEachCell(
  { counts, totals, min, max }: OpenHistogram,
  visit: (value: number, count: number) => void,
): void {
  counts.forEach((count, cell) => {
    if (count > 0) visit(Math.min(max, Math.max(min, totals[cell] / count)), count);
  });
}

function put(histogram: OpenHistogram, value: number, count: number): void {
  const cell = Math.floor(value / histogram.width) & (CELLS - 1);
  histogram.counts[cell] += count;
  histogram.totals[cell] += count * value;
}

function widen(histogram: OpenHistogram, low: number, high: number): void {
  const before = { ...histogram };
  const isEmpty = before.counts.length === 0;
  histogram.min = isEmpty ? low : Math.min(low, before.min);
  histogram.max = isEmpty ? high : Math.max(high, before.max);
  const { min, max } = histogram;
  const least = Math.max((max - min) / (CELLS - 2), Math.max(-min, max) * 2 ** -40, 1e-300);
  histogram.width = 2 ** Math.ceil(Math.log2(least));
  if (histogram.width === before.width) return;
  histogram.counts = new Float64Array(CELLS);
  histogram.totals = new Float64Array(CELLS);
  forEachCell(before, (value, count) => put(histogram, value, count));
}

/** NaN is no value. */
export function addToOpenHistogram(histogram: OpenHistogram, measured: Float64Array): void {
  const values = measured.filter(Number.isFinite);
  if (values.length === 0) return;
  widen(
    histogram,
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  );
  for (const value of values) put(histogram, value, 1);
}

export function mergeOpenHistograms(a: OpenHistogram, b: OpenHistogram): OpenHistogram {
  if (b.counts.length === 0) return a;
  widen(a, b.min, b.max);
  forEachCell(b, (value, count) => put(a, value, count));
  return a;
}
