import {
  addStates,
  axisColumns,
  common,
  countDistances,
  defineAnalysis,
  domainOf,
  emptyHistogram,
  idealShellCounts,
  NothingSelected,
  pairOptions,
  pairsOf,
  settleRange,
  shellsInBox,
} from "@simpipe/analysis";
import { withFirstShell } from "./first-shell.ts";

/** g(r) = ⟨pairs in a shell / those of an ideal gas with that frame's volume and pair count⟩. */
export const gofr = defineAnalysis({
  name: "gofr",
  aliases: ["g"],
  summary: "Pair distribution function g(r) and the coordination number",
  group: "Pair distributions",
  definition:
    "The density of --sele2 at a distance r from an object of --sele1, over that of an ideal gas. The coordination is the mean number of them within the bin's upper edge.",
  example: "water.ndjson --gofr --sele1 'O*'",
  options: { ...pairOptions, nrbins: common.nrbins },
  settle: (options, first) => settleRange(options, first),
  start: ({ nrbins }) => ({
    g: emptyHistogram(nrbins),
    coordination: emptyHistogram(nrbins),
    frames: emptyHistogram(nrbins),
  }),
  accumulate(state, snapshot, settings) {
    const domain = domainOf(snapshot);
    const shells = shellsInBox(snapshot, domain, settings, settings.nrbins);
    const pairs = pairsOf(snapshot, settings);
    if (pairs.count === 0 || domain.volume === 0 || shells === 0) return;
    const width = settings.length / settings.nrbins;
    const counts = countDistances(snapshot, pairs, width, shells);
    const ideal = idealShellCounts(domain, pairs.count, width, shells);
    for (let bin = 0, within = 0; bin < shells; bin++) {
      within += counts[bin];
      if (ideal[bin] > 0) state.g[bin] += counts[bin] / ideal[bin];
      state.coordination[bin] += within / pairs.first.length;
      state.frames[bin] += 1;
    }
  },
  merge: addStates,
  finish({ g, coordination, frames }, { length, nrbins }, { units }) {
    if (frames[0] === 0) throw new NothingSelected("pairs");
    return withFirstShell({
      title: "Pair distribution function",
      axes: 1,
      columns: [
        ...axisColumns({ name: "r", unit: units.length, from: 0, to: length, bins: nrbins }),
        { name: "g", label: "g(r)", values: g.map((total, bin) => total / frames[bin]) },
        { name: "coordination", values: coordination.map((total, bin) => total / frames[bin]) },
      ],
      notes: { "frames used": frames[0] },
    });
  },
});
