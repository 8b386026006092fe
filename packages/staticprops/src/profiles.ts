// What the profiles share: OpenMD's flags for slabs and shells, and their coordinates.
import {
  axisColumns,
  axisOption,
  type BinnedAxis,
  type Binning,
  binnedAxes,
  common,
  type Description,
  massesOrElements,
  type Snapshot,
  settleAxis,
  settleRange,
} from "@simpipe/analysis";
import { chargesOf, RunError, sum, type ValuesOf } from "@simpipe/core";
import type { Table, TableColumn } from "@simpipe/tables";

export const slabOptions = { nbins: common.nbins, axis: axisOption };
export const shellOptions = { nrbins: common.nrbins, length: common.length };

export function settleSlabs<O extends ValuesOf<typeof slabOptions>>({ axis, ...options }: O, first: Snapshot) {
  return { ...options, along: settleAxis(axis, first) };
}

/** Around the centre of mass of `center`, or else around the origin. */
export function settleShells<O extends ValuesOf<typeof shellOptions>>(options: O, first: Snapshot, center?: string) {
  return { ...settleRange(options, first), along: "r", nbins: options.nrbins, center };
}

/** A table whose coordinates are the centres of the bins, for their mean `extents`. */
export function profileTable(
  title: string,
  binning: Binning,
  extents: ArrayLike<number>,
  { units }: Description,
  ...columns: readonly TableColumn[]
): Omit<Table, "notes"> {
  const axes = binning.along.length as 1 | 2 | 3;
  return { title, axes, columns: [...axisColumns(...binnedAxes(binning, extents, units.length)), ...columns] };
}

export function perVolume({ units: { length }, dimensions }: Description): string | undefined {
  return length && `${length}⁻${dimensions === 2 ? "²" : "³"}`;
}

/** In amu, for a density in g/cm³ or a temperature in K. */
export function molecularMasses(snapshot: Snapshot, indices: Int32Array, asker: string): Float64Array {
  const masses = massesOrElements(snapshot, indices);
  const { units, dimensions } = snapshot.header;
  if (units.length === "Å" && dimensions !== 2 && !masses.some(Number.isNaN)) return masses;
  const remedy = "Give --topology with masses, or use --profile --quantity mass.";
  throw new RunError(`${asker} needs every mass, and three dimensions in Å`, remedy);
}

/** The two axes that follow `axis` in turn, such as "zx" for y. */
export function axesAcross(axis: string): string {
  const next = "xyz".indexOf(axis) + 1;
  return "xyzxy".slice(next, next + 2);
}

export function sharesOf(counts: Float64Array): Float64Array {
  const total = sum(counts);
  return counts.map((count) => count / total);
}

/** The probability density that these counts in the bins of `axis` stand for. */
export function densityTable(title: string, axis: BinnedAxis, counts: Float64Array): Omit<Table, "notes"> {
  const values = sharesOf(counts).map((share) => (share * axis.bins) / (axis.to - axis.from));
  return {
    title,
    axes: 1,
    columns: [...axisColumns(axis), { name: "probability_density", label: "probability density", values }],
  };
}

/** Refuses a trajectory in which no atom has a charge, for which every result would be 0. */
export function requireCharges({ all, frame }: Snapshot, indices: Int32Array, asker: string): Float64Array {
  const { charge, fluctuatingCharge } = frame.columns;
  if (charge || fluctuatingCharge || all.kinds.some((kind) => kind.charge !== 0)) return chargesOf(all, frame, indices);
  throw new RunError(
    `${asker} needs charges, and this trajectory has none`,
    "Store them, or give --topology with charges.",
  );
}
