import type { Curves } from "./correlation.ts";
import { unionOfAxes } from "./motion/options.ts";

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
  readonly groups: readonly GroupSums[];
};

/** A value for each lag: the number of pairs of times, and in each channel the sum over them. */
export type GroupSums = {
  readonly pairs: Float64Array;
  readonly totals: readonly Float64Array[];
};

export function emptyGroups(channels: number, lags: number): GroupSums[] {
  const zeros = (): Float64Array => new Float64Array(lags);
  return Array.from({ length: GROUPS }, () => ({ pairs: zeros(), totals: Array.from({ length: channels }, zeros) }));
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

/** The table ends at the longest lag that some object lasts. */
export function curvesOf({ groups, frames, interval, units, dimensions }: Sums, displacement: boolean): Curves {
  const whole = groups.reduce(addGroups);
  const lags = whole.pairs.findLastIndex((count) => count > 0.5) + 1;
  function averaged({ pairs: counted, totals }: GroupSums): Curves["groups"][number] {
    const pairs = counted.subarray(0, lags).map(Math.round);
    const meanOf = (total: Float64Array, lag: number): number => {
      if (!displacement) return total[lag] / pairs[lag];
      return lag === 0 ? 0 : Math.max(0, total[lag] / pairs[lag]);
    };
    return {
      pairs,
      means: totals.map((total) => pairs.map((count, lag) => (count > 0 ? meanOf(total, lag) : Number.NaN))),
    };
  }
  const means = averaged(whole).means.map((curve) => curve.map((value) => Number(value.toPrecision(DIGITS))));
  const time = Float64Array.from({ length: lags }, (_, lag) => Number((lag * interval).toPrecision(12)));
  return { interval, frames, units, dimensions, time, means, groups: groups.map(averaged) };
}
