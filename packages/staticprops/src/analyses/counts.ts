// How the number of selected objects varies from frame to frame.
import {
  type Analysis,
  addStates,
  axisColumns,
  axisOption,
  binnedAxes,
  binsOf,
  common,
  type Declaration,
  defineAnalysis,
  emptyHistogram,
  NothingSelected,
  type Snapshot,
  settleAxis,
  wholeObjects,
} from "@simpipe/analysis";
import { maskOf, sum } from "@simpipe/core";

/** OpenMD's table has at least so many rows. */
const LEAST_ROWS = 10;

function countHistogram(
  declared: Omit<Declaration, "options">,
  countOf: (snapshot: Snapshot, selected: Int32Array) => number,
): Analysis {
  return defineAnalysis({
    ...declared,
    group: "Histograms",
    options: { sele1: common.sele1 },
    start: () => ({ framesWith: {} as Record<string, number> }),
    accumulate({ framesWith }, snapshot, { sele1 }) {
      const count = countOf(snapshot, snapshot.select(sele1));
      framesWith[count] = (framesWith[count] ?? 0) + 1;
    },
    merge(a, b) {
      for (const [count, frames] of Object.entries(b.framesWith)) {
        a.framesWith[count] = (a.framesWith[count] ?? 0) + frames;
      }
      return a;
    },
    finish({ framesWith }) {
      const rows = Object.keys(framesWith).reduce((most, count) => Math.max(most, Number(count) + 1), LEAST_ROWS);
      const frames = Float64Array.from({ length: rows }, (_, count) => framesWith[count] ?? 0);
      const meanOf = (term: (count: number) => number): number =>
        sum(frames.map((weight, count) => weight * term(count))) / sum(frames);
      const average = meanOf((count) => count);
      return {
        title: "Number of selected objects",
        axes: 1,
        columns: [
          { name: "count", values: frames.map((_, count) => count) },
          { name: "frames", values: frames },
        ],
        notes: { "mean count": average, deviation: Math.sqrt(meanOf((count) => (count - average) ** 2)) },
      };
    },
  });
}

export const objectCounts = countHistogram(
  {
    name: "count",
    extension: ".counts",
    summary: "How many frames have each number of selected objects",
    definition: "For each number of selected objects, how many frames have it.",
    example: "argon.ndjson --count --sele1 'z > 0'",
  },
  (_snapshot, selected) => selected.length,
);

export const moleculeCounts = countHistogram(
  {
    name: "mcount",
    extension: ".mcounts",
    summary: "How many frames have each number of selected molecules",
    definition:
      "As --count, for the molecules whose free atoms and rigid bodies are all selected. Write 'same molecule as …' for those that have any selected atom.",
    example: "water.ndjson --mcount --sele1 'SPCE and wrappedz > 0'",
  },
  ({ all }, selected) => {
    const isSelected = maskOf(all.count, selected);
    const molecules = new Set(all.molecule);
    for (const index of wholeObjects(all)) if (!isSelected[index]) molecules.delete(all.molecule[index]);
    return molecules.size;
  },
);

export const slabCounts = defineAnalysis({
  name: "countz",
  extension: ".CountZ",
  summary: "Selected objects in each slab",
  group: "Profiles",
  definition: "The mean number of selected objects in each slab, and its standard deviation over √frames.",
  example: "argon.ndjson --countz --nbins 10",
  options: { sele1: common.sele1, nbins: common.nbins, axis: axisOption },
  settle: ({ axis, ...options }, first) => ({ ...options, along: settleAxis(axis, first) }),
  start: ({ nbins }) => ({ total: emptyHistogram(nbins), squares: emptyHistogram(nbins), width: 0, frames: 0 }),
  accumulate(state, snapshot, settings) {
    const bins = binsOf(snapshot, snapshot.positions(snapshot.select(settings.sele1)), settings);
    if (!bins) return;
    const counts = emptyHistogram(settings.nbins);
    for (const bin of bins.binOf) if (bin >= 0) counts[bin] += 1;
    counts.forEach((count, bin) => {
      state.total[bin] += count;
      state.squares[bin] += count ** 2;
    });
    state.width += bins.extents[0];
    state.frames += 1;
  },
  merge: addStates,
  finish({ total, squares, width, frames }, settings, { units }) {
    if (frames === 0) throw new NothingSelected("volume");
    const variances = squares.map((each, bin) => Math.max(0, each / frames - (total[bin] / frames) ** 2));
    return {
      title: "Objects in each slab",
      axes: 1,
      columns: [
        ...axisColumns(...binnedAxes(settings, [width / frames], units.length)),
        { name: "count", values: total.map((each) => each / frames) },
        { name: "fluctuation", values: variances.map((variance) => Math.sqrt(variance / frames)) },
      ],
      notes: { "frames used": frames },
    };
  },
});
