// Any quantity of each object in any binning of space, and OpenMD's names for some of those.

import {
  type Analysis,
  addStates,
  alongOption,
  axisBinOptions,
  axisColumns,
  axisOption,
  type Binning,
  binCounts,
  binnedAxes,
  binningAlong,
  binsOf,
  charge,
  chosenQuantity,
  common,
  type Description,
  defineAnalysis,
  emptyHistogram,
  gridIn,
  mass,
  moleculeCentres,
  NothingSelected,
  type Quantity,
  quantityOptions,
  ratios,
  type Snapshot,
  settleAxis,
  settleBinning,
  settleQuantity,
  withoutDoubles,
} from "@simpipe/analysis";
import { G_PER_CM3_PER_AMU_PER_A3, option, RunError, type Units } from "@simpipe/core";
import type { TableColumn } from "@simpipe/tables";
import { perVolume } from "../profiles.ts";

/** Where some objects are, and a value for each. NaN leaves one out. */
interface Sample {
  readonly positions: Float64Array;
  readonly values: Float64Array;
}

function start(binning: Binning) {
  const zeros = (): Float64Array => emptyHistogram(...binCounts(binning));
  return {
    total: zeros(),
    count: zeros(),
    volume: zeros(),
    extents: new Float64Array(binning.along.length),
    frames: 0,
  };
}
type Sums = ReturnType<typeof start>;

function addSample(sums: Sums, snapshot: Snapshot, { positions, values }: Sample, binning: Binning): void {
  const bins = binsOf(snapshot, positions, binning);
  if (!bins) return;
  bins.binOf.forEach((bin, n) => {
    if (bin < 0 || Number.isNaN(values[n])) return;
    sums.total[bin] += values[n];
    sums.count[bin] += 1;
  });
  for (let bin = 0; bin < sums.volume.length; bin++) sums.volume[bin] += bins.volumeOf(bin);
  for (let axis = 0; axis < sums.extents.length; axis++) sums.extents[axis] += bins.extents[axis];
  sums.frames += 1;
}

function sampleOf(snapshot: Snapshot, selection: string, quantity: Quantity): Sample {
  const objects = withoutDoubles(snapshot.all, snapshot.select(selection));
  return { positions: snapshot.positions(objects), values: quantity.measure(snapshot, objects) };
}

function coordinates({ extents, frames, count }: Sums, binning: Binning, { units }: Description): TableColumn[] {
  if (count.every((each) => each === 0)) throw new NothingSelected("object with a value inside the bins");
  const meanExtents = extents.map((total) => total / frames);
  return axisColumns(...binnedAxes(binning, meanExtents, units.length));
}

export const profile = defineAnalysis({
  name: "profile",
  summary: "Mean and density of any quantity in slabs, columns, voxels or shells",
  group: "Profiles",
  definition:
    "The mean of --quantity in each bin, and its sum and the objects per volume. --along x, y or z gives slabs as for --slab_density; xy, xz or yz gives columns, and xyz voxels, with --nbins a side or --nbins_x and so on. -o x.cube takes the voxels' means, in the first frame's box. --along r gives shells up to --length, by the nearest image, around the origin or the centre of mass of --center.",
  example: "water.ndjson --profile --quantity tetrahedrality --sele1 'O*' --rcut 4.5 --nbins 20",
  isGrid: ({ along }) => along === "xyz",
  options: {
    ...quantityOptions,
    along: alongOption,
    nbins: common.nbins,
    ...axisBinOptions,
    length: common.length,
    center: option.selection("Shells lie around this selection's centre of mass [default: the origin]"),
  },
  settle(options, first) {
    const { along = settleAxis(undefined, first), nbins, length, center } = options;
    const { nbins_x: _x, nbins_y: _y, nbins_z: _z, ...settled } = settleQuantity(options, first);
    const counts = along === "r" ? undefined : binningAlong(along, options).counts;
    const binning = settleBinning({ along, nbins, counts, length, center }, first);
    return { ...settled, ...binning, grid: along === "xyz" ? gridIn(first, binCounts(binning), 0.5) : undefined };
  },
  start: (settings) => start(settings),
  accumulate(sums, snapshot, settings) {
    addSample(sums, snapshot, sampleOf(snapshot, settings.sele1, chosenQuantity(snapshot.frame, settings)), settings);
  },
  merge: addStates,
  finish(sums, settings, trajectory) {
    const { name, label = name, unit } = settings.heading;
    const inverse = perVolume(trajectory);
    const densityUnit = inverse && (unit ? `${unit} ${inverse}` : inverse);
    return {
      title: `Profile of ${label}`,
      axes: settings.along.length as 1 | 2 | 3,
      grid: settings.grid,
      columns: [
        ...coordinates(sums, settings, trajectory),
        { name: "mean", label, unit, values: ratios(sums.total, sums.count) },
        { name: "density", unit: densityUnit, values: ratios(sums.total, sums.volume) },
        { name: "number_density", label: "number density", unit: inverse, values: ratios(sums.count, sums.volume) },
      ],
      notes: { "frames used": sums.frames },
    };
  },
});

/** What one of OpenMD's density profiles adds up. */
interface Amount {
  /** Ends the definition. */
  readonly remark?: string;
  readonly name: string;
  sample(snapshot: Snapshot, selection: string): Sample;
  /** Absent: the trajectory's own units. */
  readonly conversion?: { readonly unit: string; readonly factor: number };
  unit?(units: Units): string | undefined;
}

const MASS: Amount = {
  name: "mass",
  conversion: { unit: "g/cm³", factor: G_PER_CM3_PER_AMU_PER_A3 },
  sample(snapshot, selection) {
    const { units, dimensions } = snapshot.header;
    const sample = sampleOf(snapshot, selection, mass);
    if (units.length === "Å" && dimensions !== 2 && !sample.values.some(Number.isNaN)) return sample;
    const remedy = "Give --topology with masses, or use --profile --quantity mass.";
    throw new RunError("a density in g/cm³ needs every mass, and three dimensions in Å", remedy);
  },
};

const CHARGE: Amount = {
  name: "charge",
  unit: charge.unit,
  sample: (snapshot, selection) => sampleOf(snapshot, selection, charge),
};

const MOLECULES: Amount = {
  name: "number",
  remark: " The molecules of the selected objects count, each at its centre of mass.",
  sample(snapshot, selection) {
    const positions = moleculeCentres(snapshot, snapshot.select(selection));
    return { positions, values: new Float64Array(positions.length / 3).fill(1) };
  },
};

function densityParts(amount: Amount) {
  return {
    start,
    merge: addStates<Sums>,
    accumulate(sums: Sums, snapshot: Snapshot, settings: Binning & { sele1: string }) {
      addSample(sums, snapshot, amount.sample(snapshot, settings.sele1), settings);
    },
    finish(sums: Sums, binning: Binning, trajectory: Description) {
      const ownUnit = [amount.unit?.(trajectory.units), perVolume(trajectory)].filter(Boolean).join(" ");
      const { unit, factor } = amount.conversion ?? { unit: ownUnit || undefined, factor: 1 };
      const values = ratios(sums.total, sums.volume, factor);
      const density = { name: "density", label: `${amount.name} density`, unit, values };
      const columns = [...coordinates(sums, binning, trajectory), density];
      return { title: "Density profile", axes: 1 as const, columns, notes: { "frames used": sums.frames } };
    },
  };
}

function inSlabs(name: string, extension: string, what: string, amount: Amount): Analysis {
  return defineAnalysis({
    name,
    extension,
    summary: `${what} per volume, in slabs`,
    group: "Profiles",
    definition: `${what} per volume in --nbins slabs across --axis.${amount.remark ?? ""}`,
    example: `water.ndjson --${name} --nbins 20`,
    options: { sele1: common.sele1, nbins: common.nbins, axis: axisOption },
    settle: ({ axis, ...options }, first) => ({ ...options, along: settleAxis(axis, first) }),
    ...densityParts(amount),
  });
}

function inShells(name: string, extension: string, what: string, amount: Amount, center?: string): Analysis {
  return defineAnalysis({
    name,
    extension,
    summary: `${what} per volume, in shells around the ${center ? "system's centre of mass" : "origin"}`,
    group: "Profiles",
    definition: `${what} per volume in --nbins shells up to --length, by the nearest image.${amount.remark ?? ""}`,
    example: `water.ndjson --${name} --nbins 20`,
    options: { sele1: common.sele1, nbins: common.nbins, length: common.length },
    settle: ({ sele1, ...bins }, first) => ({ sele1, ...settleBinning({ ...bins, along: "r", center }, first) }),
    ...densityParts(amount),
  });
}

export const DENSITY_PROFILES: readonly Analysis[] = [
  inSlabs("massdensityz", ".MassDensityZ", "Mass", MASS),
  inSlabs("chargez", ".ChargeZ", "Charge", CHARGE),
  inSlabs("numberz", ".NumberZ", "Molecules", MOLECULES),
  inShells("massdensityr", ".MassDensityR", "Mass", MASS, "all"),
  inShells("charger", ".ChargeR", "Charge", CHARGE),
  inShells("numberr", ".NumberR", "Molecules", MOLECULES),
];
