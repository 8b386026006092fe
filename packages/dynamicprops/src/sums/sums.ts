import type { DataObject } from "@simpipe/core";
import type { Curves, Means } from "../correlation.ts";
import { unionOfAxes } from "../motion/options.ts";
import type { Recipe } from "../recipe.ts";

/** Molecules are dealt into this many groups, whose scatter gives a diffusion constant its error. */
export const GROUPS = 8;
/** Beyond these digits there is only the rounding of the transforms, which differs with the blocks and the shards. */
const DIGITS = 10;

/** What some of the objects add to a correlation. It is plain data, so that shards and ranks can store and send it. */
export type Sums = {
  readonly frames: number;
  readonly interval: number;
  readonly units: Readonly<Record<string, string>>;
  readonly dimensions: number;
  readonly objects: number;
  /** Selected objects that were left out, for lack of a dipole or an orientation. */
  readonly lacking: number;
  /** The axes along which some object moved, such as "xy". Absent: unknown. */
  readonly moving?: string;
  /** What the correlation took from the first frame. */
  readonly settled?: DataObject;
  /** In frames. Absent: 0, 1, 2 and so on. */
  readonly lags?: readonly number[];
  readonly groups: readonly GroupSums[];
};

/** For each lag, and within it each bin: the number of pairs of times, and in each channel the sum over them. */
export type GroupSums = {
  readonly pairs: Float64Array;
  readonly totals: readonly Float64Array[];
};

export function emptySums(channels: number, rows: number): GroupSums {
  const zeros = (): Float64Array => new Float64Array(rows);
  return { pairs: zeros(), totals: Array.from({ length: channels }, zeros) };
}

/** Adds the sums of one bin to those of all `bins`. */
export function addToBin(into: GroupSums, { pairs, totals }: GroupSums, bin: number, bins: number): void {
  const add = (all: Float64Array, own: Float64Array): void => {
    for (let row = 0; row < own.length; row++) all[bins * row + bin] += own[row];
  };
  add(into.pairs, pairs);
  for (const [channel, total] of totals.entries()) add(into.totals[channel], total);
}

function addGroups(a: GroupSums, b: GroupSums): GroupSums {
  const add = (x: Float64Array, y: Float64Array): Float64Array => x.map((value, lag) => value + y[lag]);
  return { pairs: add(a.pairs, b.pairs), totals: a.totals.map((total, channel) => add(total, b.totals[channel])) };
}

/** Of different objects in the same frames. */
export function mergeSums(a: Sums, b: Sums): Sums {
  return {
    ...a,
    objects: a.objects + b.objects,
    moving: unionOfAxes(a.moving ?? "", b.moving ?? ""),
    groups: a.groups.map((group, g) => addGroups(group, b.groups[g])),
  };
}

/** Without what rounding leaves of a displacement at lag 0, or of a count of none. */
function meansOf({ pairs: counted, totals }: GroupSums, time: Float64Array, recipe: Recipe): Means {
  const { product, reduce, isSurvival } = recipe;
  const bins = recipe.bins?.count ?? 1;
  const pairs = counted.subarray(0, bins * time.length).map(Math.round);
  const plain = totals.map((total, channel) => {
    const isDisplacement = "channels" in product && product.channels[channel].isDisplacement;
    return pairs.map((count, row) => {
      if (count <= 0) return Number.NaN;
      if (isDisplacement) return row < bins ? 0 : Math.max(0, total[row] / count);
      return (isSurvival ? Math.abs(Math.round(total[row])) : total[row]) / count;
    });
  });
  if (!reduce || pairs.length === 0) return { pairs, means: plain };
  const meansAt = (row: number): number[] => plain.map((curve) => curve[row]);
  const rows = Array.from(pairs, (_, row) =>
    reduce(meansAt(row), { time: time[Math.floor(row / bins)], atZero: meansAt(row % bins) }),
  );
  return { pairs, means: rows[0].map((_, curve) => Float64Array.from(rows, (row) => row[curve])) };
}

/** The table ends at the longest lag that some object lasts. */
export function curvesOf({ groups, frames, interval, units, dimensions, lags }: Sums, recipe: Recipe): Curves {
  const whole = groups.reduce(addGroups);
  const length = Math.floor(whole.pairs.findLastIndex((count) => count > 0.5) / (recipe.bins?.count ?? 1)) + 1;
  const time = Float64Array.from({ length }, (_, row) => Number(((lags?.[row] ?? row) * interval).toPrecision(12)));
  const { means: exact, pairs } = meansOf(whole, time, recipe);
  const means = exact.map((curve) => curve.map((value) => Number(value.toPrecision(DIGITS))));
  const ofGroups = groups.map((group) => meansOf(group, time, recipe));
  return { interval, frames, units, dimensions, time, means, pairs, groups: ofGroups };
}
