// OpenMD's two tables of tetrahedral order. Unlike the quantity of that name, they take objects with two or three neighbours too.
import {
  addStates,
  addToDistribution,
  axisColumns,
  axisOption,
  binnedAxes,
  binsOf,
  common,
  defineAnalysis,
  emptyDistribution,
  emptyHistogram,
  measureShells,
  NothingSelected,
  partialTetrahedrality,
  requireCutoff,
  type Snapshot,
  settleAxis,
} from "@simpipe/analysis";

const options = { sele1: common.sele1, sele2: common.sele2, rcut: common.rcut, nbins: common.nbins };
const NEEDS = "object with two neighbours within --rcut";
/** Half of a normal distribution's central 95%, in standard deviations. */
const Z_95 = 1.96;
const RANGE = { from: -3, to: 1.1 };

function ordersOf(snapshot: Snapshot, { sele1, sele2, rcut }: { sele1: string; sele2: string; rcut: number }) {
  return measureShells(snapshot, snapshot.select(sele1), snapshot.select(sele2), rcut, partialTetrahedrality);
}

export const tetrahedralityProfile = defineAnalysis({
  name: "tet_param_z",
  extension: ".Qz",
  summary: "Tetrahedral order in slabs",
  group: "Order",
  definition:
    "The mean tetrahedrality in slabs, among --sele2 (or else --sele1) within --rcut. As in OpenMD, an object with two or three neighbours counts, by the mean over its angles, and ci95 takes all samples as independent; --errors does not.",
  example: "water.ndjson --tet_param_z --sele1 'O*' --rcut 4.5 --nbins 10",
  options: { ...options, axis: axisOption },
  settle: ({ axis, ...given }, first) => ({
    ...given,
    rcut: requireCutoff(given.rcut, "--tet_param_z"),
    along: settleAxis(axis, first),
  }),
  start: ({ nbins }) => ({
    count: emptyHistogram(nbins),
    total: emptyHistogram(nbins),
    squares: emptyHistogram(nbins),
    width: 0,
    frames: 0,
  }),
  accumulate(state, snapshot, settings) {
    const bins = binsOf(snapshot, snapshot.positions(snapshot.select(settings.sele1)), settings);
    if (!bins) return;
    ordersOf(snapshot, settings).forEach((order, n) => {
      const bin = bins.binOf[n];
      if (bin < 0 || Number.isNaN(order)) return;
      state.count[bin] += 1;
      state.total[bin] += order;
      state.squares[bin] += order ** 2;
    });
    state.width += bins.extents[0];
    state.frames += 1;
  },
  merge: addStates,
  finish({ count, total, squares, width, frames }, settings, { units }) {
    if (count.every((each) => each === 0)) throw new NothingSelected(NEEDS);
    const means = total.map((each, bin) => each / count[bin]);
    const variances = squares.map((each, bin) => Math.max(0, each / count[bin] - means[bin] ** 2));
    return {
      title: "Tetrahedral order",
      axes: 1,
      columns: [
        ...axisColumns(...binnedAxes(settings, [width / frames], units.length)),
        { name: "q", values: means },
        { name: "ci95", values: variances.map((variance, bin) => Z_95 * Math.sqrt(variance / (count[bin] - 1))) },
      ],
      notes: { "frames used": frames },
    };
  },
});

export const tetrahedralityHistogram = defineAnalysis({
  name: "tet_param_dens",
  extension: ".Qdens",
  summary: "Share of the objects at each tetrahedral order",
  group: "Order",
  definition:
    "The share of the objects in each bin of tetrahedrality from −3 to 1.1, among --sele2 (or else --sele1) within --rcut. As in OpenMD, an object with two or three neighbours counts, by the mean over its angles.",
  example: "water.ndjson --tet_param_dens --sele1 'O*' --rcut 4.5",
  options,
  settle: (given) => ({ ...given, rcut: requireCutoff(given.rcut, "--tet_param_dens") }),
  start: ({ nbins }) => emptyDistribution(nbins),
  accumulate: (state, snapshot, settings) =>
    addToDistribution(state, ordersOf(snapshot, settings), RANGE.from, RANGE.to),
  merge: addStates,
  finish({ bins, count, total }, { nbins }) {
    if (count === 0) throw new NothingSelected(NEEDS);
    return {
      title: "Distribution of tetrahedral order",
      axes: 1,
      columns: [
        ...axisColumns({ name: "q", ...RANGE, bins: nbins }),
        { name: "share", values: bins.map((inBin) => inBin / count) },
      ],
      notes: { "mean q": total / count },
    };
  },
});
