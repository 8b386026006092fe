// The bins through which the flux returns from one region to the other, and an interface that it crosses on the way.
import { InputError, mean, sum } from "@simpipe/core";
import { meanProfile, type Profiles } from "./profiles.ts";

/** A bin with a larger share of its mass in a region is disturbed by the exchanges. */
const MOST_IN_REGION = 0.02;
/** Two sides whose densities differ by a smaller factor count as one material. */
const LEAST_DENSITY_RATIO = 1.5;
/** The share of the densities' variance that a step may leave unexplained. */
const MOST_MISFIT = 0.3;
/** In Å. Bins that come nearer to an interface belong to neither side. */
const INTERFACE_REACH = 1.5;

export interface Stop {
  readonly bin: number;
  /** It rises from A to B, also across a face of the box. */
  readonly distance: number;
  readonly density: number;
}

export interface Path {
  /** Between the regions. */
  readonly stops: readonly Stop[];
  /** The nearest bins of A and of B. */
  readonly ends: readonly [Stop, Stop];
  readonly binWidth: number;
  /** The coordinate at a distance, and the other way round. */
  coordinateAt(distance: number): number;
  distanceAt(coordinate: number): number;
}

/** Two in a periodic box, and one between spheres. */
export function pathsOf(profiles: Profiles): Path[] {
  const { file, coordinate, stretches } = profiles;
  const [middles, densities, inA, inB] = [coordinate, "density", "shareInA", "shareInB"].map((name) =>
    meanProfile(profiles, (bin) => bin[name]),
  );
  const count = middles.length;
  const binWidth = middles[1] - middles[0];
  const height = coordinate === "r" ? Infinity : count * binWidth;
  const isFilled = (bin: number): boolean => stretches.every(({ bins }) => Number.isFinite(bins[bin].temperature));

  function pathFrom(start: number, direction: number): Path[] {
    const stopAt = (steps: number): Stop => {
      const bin = (start + direction * steps + count) % count;
      return { bin, distance: direction * middles[start] + steps * binWidth, density: densities[bin] };
    };
    const reach = coordinate !== "r" ? count : direction > 0 ? count - start : start + 1;
    const onward = Array.from({ length: reach - 1 }, (_, k) => stopAt(k + 1));
    const end = onward.findIndex(({ bin }) => inA[bin] > MOST_IN_REGION || inB[bin] > MOST_IN_REGION);
    if (end < 0 || inA[onward[end].bin] > MOST_IN_REGION) return [];
    const first = stopAt(0);
    const wrapped = (value: number, low: number): number =>
      height === Infinity ? value : value - height * Math.floor((value - low) / height);
    return [
      {
        stops: onward.slice(0, end).filter(({ bin }) => isFilled(bin)),
        ends: [first, onward[end]],
        binWidth,
        coordinateAt: (distance) => wrapped(direction * distance, -height / 2),
        distanceAt: (value) => wrapped(direction * value, first.distance),
      },
    ];
  }

  const starts = [...inA.keys()].filter((bin) => inA[bin] > MOST_IN_REGION);
  const paths = starts.flatMap((start) => [...pathFrom(start, 1), ...pathFrom(start, -1)]);
  if (paths.length === (coordinate === "r" ? 1 : 2) && paths.every(({ stops }) => stops.length >= 2)) return paths;
  throw new InputError(
    { file },
    `its profile along ${coordinate} has too few bins between the regions A and B to fit a gradient`,
    "Run with more outputBins, or with regions that lie further apart along that coordinate.",
  );
}

/** Where a step between two levels fits the densities best, with as much mass missing on one side as lies on the other. */
export function interfaceOn({ stops, ends, binWidth }: Path): number | undefined {
  const all = [ends[0], ...stops, ends[1]];
  const densities = all.map(({ density }) => density);
  const scatter = (values: number[]): number => sum(values.map((value) => (value - mean(values)) ** 2));
  const misfits = densities
    .slice(1)
    .map((_, k) => scatter(densities.slice(0, k + 1)) + scatter(densities.slice(k + 1)));
  const last = misfits.indexOf(Math.min(...misfits));
  // The planes of a crystal make single bins dense or thin, but no two levels.
  if (last < 1 || last > all.length - 3 || !(misfits[last] < MOST_MISFIT * scatter(densities))) return undefined;
  // The bins on both sides of the step may each hold some of the other material.
  const before = mean(densities.slice(0, Math.max(1, last)));
  const after = mean(densities.slice(Math.min(all.length - 1, last + 2)));
  if (!(Math.max(before / after, after / before) > LEAST_DENSITY_RATIO)) return undefined;
  const filled = (densities[last] + densities[last + 1] - 2 * after) / (before - after);
  return all[last].distance + binWidth * (Math.max(0, Math.min(2, filled)) - 0.5);
}

/** The stops before an interface at this distance, and those after it. A side without any has its region's nearest bin. */
export function sidesOf({ stops, ends, binWidth }: Path, at: number): Stop[][] {
  return [-1, 1].map((direction) => {
    const isClear = ({ distance }: Stop): boolean => direction * (distance - at) >= binWidth / 2 + INTERFACE_REACH;
    return (stops.some(isClear) ? stops : ends).filter(isClear);
  });
}
