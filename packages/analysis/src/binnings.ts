// Ways to cut space into bins: slabs, columns or voxels of the box, and shells around a centre.
import { option, subtract, UsageError, type ValuesOf, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { type BinnedAxis, emptyHistogram } from "./bins.ts";
import { centreOf, groupOf } from "./centre.ts";
import { domainOf, nearestImage } from "./domain.ts";
import { type Range, settleRange, shellsInBox } from "./pairs/range.ts";
import { slabAt, slabsAcross } from "./slabs.ts";
import type { Snapshot } from "./snapshot.ts";

export const alongOption = option.text("The bins of --profile: slabs, columns, voxels or shells [default: z]", {
  choices: ["x", "y", "z", "xy", "xz", "yz", "xyz", "r"],
});

export interface Binning extends Partial<Range> {
  /** "r", or some of the box's axes, such as "xy". */
  readonly along: string;
  /** Along each axis. */
  readonly nbins: number;
  /** For the box's axes in the order of `along`, where they differ from `nbins`. */
  readonly counts?: readonly number[];
  /** Shells lie around the centre of mass of this selection. Absent: around the origin. */
  readonly center?: string;
}

/** One frame's bins. */
export interface Bins {
  /** For each position, or −1 for one outside. */
  readonly binOf: Int32Array;
  /** Along each axis, how far the bins extend. */
  readonly extents: readonly number[];
  /** Zero for a shell that this frame's box does not hold whole. */
  volumeOf(bin: number): number;
}

export function settleBinning(binning: Omit<Binning, "given">, first: Snapshot): Binning {
  if (binning.along === "r") return settleRange(binning, first);
  if (binning.length !== undefined || binning.center !== undefined) {
    throw new UsageError("--length and --center are for shells", "Give --along r, or leave them out.");
  }
  if (first.header.dimensions === 2 && binning.along.includes("z")) {
    throw new UsageError("this model has no z axis", "Give --along x, y, xy or r.");
  }
  return binning;
}

export function binCounts({ along, nbins, counts }: Binning): readonly number[] {
  return counts ?? [...along].map(() => nbins);
}

export const axisBinOptions = {
  nbins_x: option.count("Bins along x", { aliases: ["x"], fallback: "nbins", default: 100 }),
  nbins_y: option.count("Bins along y", { aliases: ["y"], fallback: "nbins", default: 100 }),
  nbins_z: option.count("Bins along z", { fallback: "nbins", default: 100 }),
};

/** Some of the box's axes, such as "zx", each with the bins that its flag gives. */
export function binningAlong(along: string, given: ValuesOf<typeof axisBinOptions>): Binning {
  const counts = [...along].map((axis) => given[`nbins_${axis as "x" | "y" | "z"}`]);
  emptyHistogram(...counts);
  return { along, nbins: counts[0], counts };
}

/** The shortest vectors from `centre` to each position. */
export function offsetsFrom(snapshot: Snapshot, centre: Vec3, positions: Float64Array): Float64Array {
  const offsets = positions.map((value, k) => value - centre[k % 3]);
  const shorten = nearestImage(snapshot);
  for (let at = 0; at < offsets.length; at += 3) shorten(offsets, at);
  return offsets;
}

export function volumesOf({ volumeOf }: Bins, bins: number): Float64Array {
  return emptyHistogram(bins).map((_, bin) => volumeOf(bin));
}

function cellsOfBox(snapshot: Snapshot, positions: Float64Array, binning: Binning): Bins | undefined {
  const { along } = binning;
  const counts = binCounts(binning);
  const domain = domainOf(snapshot);
  if (domain.volume === 0) return undefined;
  const cuts = [...along].map((axis) => slabsAcross(domain, axis));
  const binOf = new Int32Array(positions.length / 3);
  for (const [k, { heights, width, periodic }] of cuts.entries()) {
    const nbins = counts[k];
    heights(positions).forEach((height, n) => {
      const slab = slabAt(height / width, periodic, nbins);
      binOf[n] = slab === undefined || binOf[n] < 0 ? -1 : binOf[n] * nbins + slab;
    });
  }
  return {
    binOf,
    extents: cuts.map(({ width }) => width),
    volumeOf: () => domain.volume / counts.reduce((a, b) => a * b),
  };
}

export function centreOfShells(snapshot: Snapshot, selection: string | undefined): Vec3 | undefined {
  if (selection === undefined) return ZERO;
  const group = groupOf(snapshot, selection);
  return group && centreOf(snapshot.positions(group.indices), group.weights);
}

function shells(snapshot: Snapshot, positions: Float64Array, binning: Binning & Range): Bins | undefined {
  const { nbins, length } = binning;
  const centre = centreOfShells(snapshot, binning.center);
  if (!centre) return undefined;
  const domain = domainOf(snapshot);
  const whole = shellsInBox(snapshot, domain, binning, nbins);
  const shorten = nearestImage(snapshot);
  const binOf = new Int32Array(positions.length / 3).map((_, n) => {
    const offset = [...subtract(vectorAt(positions, n), centre)];
    shorten(offset);
    const shell = Math.floor((Math.hypot(...offset) * nbins) / length);
    return shell < whole ? shell : -1;
  });
  const inside = (shell: number): number => {
    const r = (shell * length) / nbins;
    return domain.dimensions === 2 ? Math.PI * r ** 2 : (4 / 3) * Math.PI * r ** 3;
  };
  return { binOf, extents: [length], volumeOf: (shell) => (shell < whole ? inside(shell + 1) - inside(shell) : 0) };
}

/** Undefined for a frame that has no volume, or nothing to centre on. */
export function binsOf(snapshot: Snapshot, positions: Float64Array, binning: Binning): Bins | undefined {
  const { length, given } = binning;
  if (length === undefined || given === undefined) return cellsOfBox(snapshot, positions, binning);
  return shells(snapshot, positions, { ...binning, length, given });
}

export function binnedAxes(binning: Binning, extents: ArrayLike<number>, unit?: string): BinnedAxis[] {
  return binCounts(binning).map((bins, k) => ({ name: binning.along[k], unit, from: 0, to: extents[k], bins }));
}
