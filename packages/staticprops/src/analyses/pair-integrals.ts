// Integrals over pair distributions.

import {
  axisBinOptions,
  binsOf,
  common,
  countDistances,
  defineAverage,
  domainOf,
  emptyHistogram,
  forEachPair,
  idealShellCounts,
  pairsOf,
  ratios,
  requireCutoff,
  required,
  requireReach,
  runningSums,
  settleRange,
  shellsInBox,
} from "@simpipe/analysis";
import { indicesWhere, option, sum, UsageError } from "@simpipe/core";
import { profileTable, settleSlabs, slabOptions } from "../profiles.ts";

const SPECIES = ["11", "12", "22"];

/**
 * Ganguly and van der Vegt's correction for a closed box, g × N (1 − V/V₀)/(N (1 − V/V₀) − ΔN − δ), where ΔN is the excess
 * within the volume V; and Krüger's integral for a finite sphere, G = ∫ (g − 1) 4πr² (1 − 3x/2 + x³/2) dr with x = r/length.
 */
function kirkwoodBuffIntegral(g: Float64Array, partners: number, isLike: boolean, volume: number, length: number) {
  const dr = length / (g.length - 1);
  const shell = (bin: number): number => 4 * Math.PI * (bin * dr) ** 2 * dr;
  const excess = runningSums(g.map((value, bin) => (shell(bin) * (value - 1) * partners) / volume));
  const corrected = g.map((value, bin) => {
    const outside = partners * (1 - (bin * shell(bin)) / (3 * volume));
    return bin === 0 ? 0 : (value * outside) / (outside - excess[bin] - Number(isLike));
  });
  const weight = (x: number): number => 1 - 1.5 * x + 0.5 * x ** 3;
  return {
    corrected,
    integral: runningSums(corrected.map((value, bin) => (value - 1) * shell(bin) * weight((bin * dr) / length))),
  };
}

export const kirkwoodBuff = defineAverage({
  name: "kirkwood_buff",
  extension: ".kirkwood-buff",
  summary: "Kirkwood-Buff integrals of two species",
  group: "Pair distributions",
  definition:
    "g(r) within and between --sele1 and --sele2; the same with Ganguly and van der Vegt's correction for a closed box; and the running integral G of that, with Krüger's weight for a sphere of diameter --length. As in OpenMD, a bin is named and integrated by its lower edge, and the last begins at --length.",
  example: "salt-water.ndjson --kirkwood_buff --sele1 'O*' --sele2 Na+ --nrbins 200",
  needs: "pairs",
  options: {
    sele1: common.sele1,
    sele2: option.selection("The second species"),
    length: common.length,
    nrbins: { ...common.nrbins, bounds: { ...common.nrbins.bounds, min: 2 } },
  },
  settle(options, first) {
    const sele2 = required(options.sele2, "--sele2", "--kirkwood_buff", "the second species");
    const range = settleRange(options, first);
    return { ...range, sele2, length: options.length ?? range.length * (1 - 1 / options.nrbins) };
  },
  measure(snapshot, { sele1, sele2, length, nrbins, given }) {
    const domain = domainOf(snapshot);
    const dr = length / (nrbins - 1);
    if (given.length) requireReach(snapshot, domain, "--length", length, nrbins / (nrbins - 1));
    const shells = shellsInBox(snapshot, domain, { length: length + dr, given: { length: false } }, nrbins);
    const distribution = (one: string, other: string): Float64Array => {
      const pairs = pairsOf(snapshot, { sele1: one, sele2: other });
      const g = emptyHistogram(nrbins).fill(Number.NaN);
      g.set(ratios(countDistances(snapshot, pairs, dr, shells), idealShellCounts(domain, pairs.count, dr, shells)));
      return g;
    };
    const sizes = [snapshot.select(sele1).length, snapshot.select(sele2).length, domain.volume];
    if (sizes.includes(0) || shells === 0) return undefined;
    return { g11: distribution(sele1, sele1), g12: distribution(sele1, sele2), g22: distribution(sele2, sele2), sizes };
  },
  table({ g11, g12, g22, sizes: [first, second, volume] }, { length, nrbins }, { units }) {
    const gs = [g11, g12, g22];
    const results = gs.map((g, k) => kirkwoodBuffIntegral(g, k === 0 ? first : second, k !== 1, volume, length));
    const unit = units.length && `${units.length}³`;
    return {
      title: "Kirkwood-Buff integrals",
      axes: 1,
      columns: [
        { name: "r", unit: units.length, values: g11.map((_, bin) => (bin * length) / (nrbins - 1)) },
        ...SPECIES.map((pair, k) => ({ name: `g${pair}`, values: gs[k] })),
        ...SPECIES.map((pair, k) => ({ name: `gC${pair}`, values: results[k].corrected })),
        ...SPECIES.map((pair, k) => ({ name: `G${pair}`, unit, values: results[k].integral })),
      ],
      plotted: SPECIES.map((pair) => `G${pair}`),
    };
  },
});

export const translationalOrder = defineAverage({
  name: "trans_param_z",
  extension: ".Tz",
  summary: "Translational order in slabs",
  group: "Order",
  definition:
    "t = (1/rcut) ∫ |g(r) − 1| dr in each of --nbins_z slabs, where g is that of the pairs with an end in the slab, against the density of the whole box. The sum runs over those of the --nbins shells up to --length that end below --rcut.",
  example: "water.ndjson --trans_param_z --sele1 'O*' --rcut 6 --nbins_z 8",
  needs: "pairs",
  options: {
    sele1: common.sele1,
    sele2: common.sele2,
    rcut: common.rcut,
    length: common.length,
    ...slabOptions,
    nbins_z: { ...axisBinOptions.nbins_z, fallback: undefined },
  },
  settle(options, first) {
    const { nbins, length, ...settings } = settleRange(settleSlabs(options, first), first);
    const rcut = requireCutoff(options.rcut, "--trans_param_z");
    const dr = length / nbins;
    const shells = Math.min(nbins, Math.ceil(rcut / dr) - 1);
    if (shells === 0) throw new UsageError("no shell of --trans_param_z ends below --rcut", "Give more --nbins.");
    return { ...settings, rcut, dr, shells, nbins: options.nbins_z };
  },
  measure(snapshot, { sele1, sele2, along, nbins, dr, shells }) {
    const domain = domainOf(snapshot);
    requireReach(snapshot, domain, "--rcut", shells * dr);
    const pairs = pairsOf(snapshot, { sele1, sele2, "unique-pairs": true });
    const slabs = binsOf(snapshot, snapshot.positions(indicesWhere(snapshot.all, () => true)), { along, nbins });
    if (pairs.count === 0 || !slabs) return undefined;
    const weights = idealShellCounts(domain, pairs.count, dr, shells).map((ideal) => nbins / (2 * ideal));
    const g = emptyHistogram(nbins, shells);
    forEachPair(snapshot, pairs, shells * dr, (i, j, _x, _y, _z, r) => {
      const shell = Math.min(shells - 1, Math.floor(r / dr));
      for (const slab of [slabs.binOf[i], slabs.binOf[j]]) if (slab >= 0) g[slab * shells + shell] += weights[shell];
    });
    return { g, extents: slabs.extents };
  },
  table({ g, extents }, { along, nbins, dr, shells, rcut }, trajectory) {
    const deviations = g.map((value) => (Math.abs(value - 1) * dr) / rcut);
    const values = emptyHistogram(nbins).map((_, slab) => sum(deviations.subarray(slab * shells, (slab + 1) * shells)));
    return profileTable("Translational order", { along, nbins }, extents, trajectory, { name: "t", values });
  },
});
