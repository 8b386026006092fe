// How a quantity of each object is distributed.
import {
  type Analysis,
  addStates,
  addToDistribution,
  axisColumns,
  chosenQuantity,
  common,
  type Distribution,
  defineAnalysis,
  densitiesOf,
  emptyDistribution,
  MOST_COORDINATION,
  NothingSelected,
  neighboursOption,
  quantityOptions,
  requireCutoff,
  settleQuantity,
} from "@simpipe/analysis";
import { option, type Summary, UsageError, warn } from "@simpipe/core";

function notesOf(name: string, { count, outside, total }: Distribution): Summary {
  if (count === 0) throw new NothingSelected("object that has this quantity");
  if (outside > 0) warn(`${outside} of ${count} values of ${name} lie outside the bins.`);
  return { [`mean ${name}`]: total / count };
}

export const histogram = defineAnalysis({
  name: "histogram",
  summary: "Probability density of any quantity",
  group: "Histograms",
  definition:
    "The probability density of --quantity, over the selected objects of all frames, in --nbins bins from --min to --max.",
  example: "argon.ndjson --histogram --quantity q6 --rcut 4.8 --min 0 --max 0.6",
  options: {
    ...quantityOptions,
    nbins: common.nbins,
    min: option.number("Where the bins of --histogram begin"),
    max: option.number("Where they end"),
  },
  settle({ min, max, ...options }, first) {
    const settled = settleQuantity(options, first);
    if (min !== undefined && max !== undefined && min < max) return { ...settled, min, max };
    const remedy = "sequentialprops --mean shows the range that a quantity has.";
    throw new UsageError("--histogram needs --min, and a --max above it", remedy);
  },
  start: ({ nbins }) => emptyDistribution(nbins),
  accumulate(state, snapshot, settings) {
    const values = chosenQuantity(snapshot.frame, settings).measure(snapshot, snapshot.select(settings.sele1));
    addToDistribution(state, values, settings.min, settings.max);
  },
  merge: addStates,
  finish: (state, { heading, min, max, nbins }) => ({
    title: `Distribution of ${heading.label ?? heading.name}`,
    axes: 1,
    columns: [
      ...axisColumns({ ...heading, from: min, to: max, bins: nbins }),
      { name: "probability_density", label: "probability density", values: densitiesOf(state, max - min) },
    ],
    notes: notesOf(heading.name, state),
  }),
});

/** As in OpenMD, a bin is named by its lower edge, so that with 18 bins that is the whole number in it. */
function coordinationHistogram(name: string, quantity: string, title: string): Analysis {
  return defineAnalysis({
    name,
    summary: `Distribution of the ${title}`,
    group: "Histograms",
    definition: `The probability density of the quantity "${quantity}" from 0 to ${MOST_COORDINATION}, among the neighbours in --sele2 (or else --sele1) within --rcut. As in OpenMD, a bin is named by its lower edge.`,
    example: `argon.ndjson --${name} --rcut 4.8 --nbins 18`,
    options: { sele1: common.sele1, sele2: neighboursOption, rcut: common.rcut, nbins: common.nbins },
    settle: (options) => ({ ...options, rcut: requireCutoff(options.rcut, `--${name}`) }),
    start: ({ nbins }) => emptyDistribution(nbins),
    accumulate(state, snapshot, { sele1, sele2 = sele1, rcut }) {
      const values = chosenQuantity(snapshot.frame, { quantity, sele2, rcut }).measure(
        snapshot,
        snapshot.select(sele1),
      );
      addToDistribution(state, values, 0, MOST_COORDINATION);
    },
    merge: addStates,
    finish: (state, { nbins }) => ({
      title: `Distribution of the ${title}`,
      axes: 1,
      columns: [
        { name, values: state.bins.map((_, bin) => (bin * MOST_COORDINATION) / nbins) },
        { name: "probability_density", label: "probability density", values: densitiesOf(state, MOST_COORDINATION) },
      ],
      notes: notesOf(name, state),
    }),
  });
}

export const COORDINATION_HISTOGRAMS: readonly Analysis[] = [
  coordinationHistogram("cn", "coordination", "coordination number"),
  coordinationHistogram("scn", "scn", "secondary coordination number"),
  coordinationHistogram("gcn", "gcn", "generalized coordination number"),
];
