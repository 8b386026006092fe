// Pair distributions in the distance from an axis through i, and the distance along it.

import {
  axisBinOptions,
  axisOption,
  common,
  defineAverage,
  domainOf,
  emptyHistogram,
  forEachPair,
  type PairSettings,
  pairsOf,
  requireReach,
  type Snapshot,
  settleAxis,
} from "@simpipe/analysis";
import { latticeVectors, option, RunError, type ValuesOf } from "@simpipe/core";
import { profileTable } from "../profiles.ts";

const zlength = option.length("The range of distances along the axis [default: half the first box's width]");
const options = {
  sele1: common.sele1,
  sele2: common.sele2,
  exclude: common.exclude,
  length: common.length,
  axis: axisOption,
};

interface Cylinder extends PairSettings {
  readonly axis: string;
  readonly length: number;
  /** Absent: the whole box. */
  readonly zlength?: number;
  readonly rings: number;
  readonly layers: number;
}

/** Half the box across `axis`, and along it. */
function halfWidths(snapshot: Snapshot, axis: string): { across: number; along: number } {
  const { widths, dimensions, periodic, box } = domainOf(snapshot);
  const k = "xyz".indexOf(axis);
  const edges = latticeVectors(box);
  const isUpright = edges.every((edge, row) =>
    edge.every((part, column) => (row === k) === (column === k) || part === 0),
  );
  if (dimensions === 2 || !isUpright || periodic.includes(false)) {
    const problem = `a pair distribution about ${axis} needs a periodic box in three dimensions whose ${axis} is normal to its other sides`;
    throw new RunError(problem, "Give another --axis, or --box. --gofr takes any box.");
  }
  return { across: Math.min(...widths.toSpliced(k, 1)) / 2, along: widths[k] / 2 };
}

function settleCylinder<O extends ValuesOf<typeof options> & { zlength?: number }>(given: O, first: Snapshot) {
  const axis = settleAxis(given.axis, first);
  const { across, along } = halfWidths(first, axis);
  const shrinks = { length: given.length === undefined, zlength: given.zlength === undefined };
  return { ...given, axis, length: given.length ?? across, zlength: given.zlength ?? along, shrinks };
}

/** g in each ring and layer, of which the layers run faster. NaN for a bin that this frame's box does not hold whole. */
function cylindricalDistribution(snapshot: Snapshot, cylinder: Cylinder & { shrinks: Record<string, boolean> }) {
  const { axis, length, rings, layers, shrinks } = cylinder;
  const { across, along } = halfWidths(snapshot, axis);
  const height = cylinder.zlength ?? along;
  const domain = domainOf(snapshot);
  if (!shrinks.length) requireReach(snapshot, { ...domain, reach: across }, "--length", length);
  if (!shrinks.zlength) requireReach(snapshot, { ...domain, reach: along }, "--zlength", height);
  const pairs = pairsOf(snapshot, cylinder);
  if (pairs.count === 0) return undefined;
  const k = "xyz".indexOf(axis);
  const [dr, dz] = [length / rings, height / layers];
  const counts = emptyHistogram(rings, layers);
  // Within the cylinder, rounding finds the nearest image, though its corners reach beyond half the box.
  forEachPair(snapshot, pairs, Math.hypot(length, height), (_i, _j, x, y, z, r) => {
    const up = Math.abs(k === 0 ? x : k === 1 ? y : z);
    const ring = Math.floor(Math.sqrt(Math.max(0, r * r - up * up)) / dr);
    const layer = cylinder.zlength === undefined ? 0 : Math.floor(up / dz);
    if (ring < rings && layer < layers) counts[ring * layers + layer] += 1;
  });
  const g = counts.map((count, bin) => {
    const ring = Math.floor(bin / layers);
    const isWhole = (ring + 1) * dr <= across * (1 + 1e-9) && ((bin % layers) + 1) * dz <= along * (1 + 1e-9);
    const volume = 2 * dz * Math.PI * (2 * ring + 1) * dr * dr;
    return isWhole ? (count * domain.volume) / (pairs.count * volume) : Number.NaN;
  });
  return { g, perArea: [(pairs.second.length * 2 * along) / domain.volume] };
}

const shared = { group: "Pair distributions", needs: "pairs" };

export const gofz = defineAverage({
  ...shared,
  name: "gofz",
  summary: "g(z): pairs by their distance along an axis",
  definition:
    "The pairs that lie within --length of each other across --axis, by their distance along it up to --zlength, over those of an ideal gas.",
  example: "water.ndjson --gofz --sele1 'O*' --length 5 --nbins 30",
  options: { ...options, zlength, nbins: common.nbins },
  settle: (given, first) => settleCylinder(given, first),
  measure: (snapshot, settings) => cylindricalDistribution(snapshot, { ...settings, rings: 1, layers: settings.nbins }),
  table: ({ g }, { axis, nbins, zlength }, trajectory) =>
    profileTable("Pair distribution along an axis", { along: axis, nbins }, [zlength], trajectory, {
      name: "g",
      label: `g(${axis})`,
      values: g,
    }),
});

export const gofrz = defineAverage({
  ...shared,
  name: "r_z",
  extension: ".gofrz",
  summary: "g(r, z): pairs by their distances across an axis and along it",
  definition:
    "The pairs by their distance r across --axis, up to --length, and along it, up to --zlength, over those of an ideal gas.",
  example: "water.ndjson --r_z --sele1 'O*' --nrbins 20 --nbins_z 20",
  options: { ...options, zlength, nrbins: common.nrbins, nbins_z: axisBinOptions.nbins_z },
  settle: (given, first) => settleCylinder(given, first),
  measure: (snapshot, settings) =>
    cylindricalDistribution(snapshot, { ...settings, rings: settings.nrbins, layers: settings.nbins_z }),
  table({ g }, { axis, nrbins, nbins_z, length, zlength }, trajectory) {
    const binning = { along: `r${axis}`, nbins: nrbins, counts: [nrbins, nbins_z] };
    return profileTable("Pair distribution about an axis", binning, [length, zlength], trajectory, {
      name: "g",
      label: `g(r, ${axis})`,
      values: g,
    });
  },
});

export const planarGofr = defineAverage({
  ...shared,
  name: "twodgofr",
  extension: ".TwoDGofR",
  summary: "g(r) of the positions as they are projected on a plane",
  definition:
    "The pairs by their distance across --axis, wherever they lie along it, over those of an ideal gas in that plane. Select one layer, such as a leaflet. Its thickness --dz cancels from g, and gives the layer's density among the notes.",
  example: "water.ndjson --twodgofr --sele1 'O* and wrappedz > 0 and wrappedz < 3' --dz 3 --nrbins 30",
  options: { ...options, nrbins: common.nrbins, dz: option.length("The thickness of the layer of --twodgofr") },
  settle: (given, first) => ({ ...settleCylinder(given, first), zlength: undefined }),
  measure: (snapshot, settings) =>
    cylindricalDistribution(snapshot, { ...settings, rings: settings.nrbins, layers: 1 }),
  table: ({ g, perArea }, { nrbins, length, dz }, trajectory) => ({
    ...profileTable("Pair distribution in a plane", { along: "r", nbins: nrbins }, [length], trajectory, {
      name: "g",
      label: "g(r)",
      values: g,
    }),
    notes: { "objects per area": perArea[0], ...(dz && { "objects per volume": perArea[0] / dz }) },
  }),
});
