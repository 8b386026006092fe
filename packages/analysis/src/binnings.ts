// Ways to cut space into bins: slabs, columns or voxels of the box, and shells around a centre.
import { option, subtract, UsageError, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { BinnedAxis } from "./bins.ts";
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

function cellsOfBox(snapshot: Snapshot, positions: Float64Array, { along, nbins }: Binning): Bins | undefined {
  const domain = domainOf(snapshot);
  if (domain.volume === 0) return undefined;
  const cuts = [...along].map((axis) => slabsAcross(domain, axis));
  const binOf = new Int32Array(positions.length / 3);
  for (const { heights, width, periodic } of cuts) {
    heights(positions).forEach((height, n) => {
      const slab = slabAt(height / width, periodic, nbins);
      binOf[n] = slab === undefined || binOf[n] < 0 ? -1 : binOf[n] * nbins + slab;
    });
  }
  return { binOf, extents: cuts.map(({ width }) => width), volumeOf: () => domain.volume / nbins ** cuts.length };
}

function centreOfShells(snapshot: Snapshot, selection: string | undefined): Vec3 | undefined {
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

export function binnedAxes({ along, nbins }: Binning, extents: ArrayLike<number>, unit?: string): BinnedAxis[] {
  return [...along].map((name, k) => ({ name, unit, from: 0, to: extents[k], bins: nbins }));
}
