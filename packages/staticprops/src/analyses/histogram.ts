// How a quantity of each object is distributed.
import {
  type Analysis,
  addStates,
  addToDistribution,
  addToOpenHistogram,
  axisColumns,
  chosenQuantity,
  common,
  type Distribution,
  defineAnalysis,
  densitiesOf,
  emptyDistribution,
  emptyOpenHistogram,
  forEachCell,
  MOST_COORDINATION,
  mergeOpenHistograms,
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
    "The probability density of --quantity, over the selected objects of all frames, in --nbins bins from --min to --max. Without those the bins span the values, which are then placed to within 1/30,000 of that span.",
  example: "argon.ndjson --histogram --quantity q6 --rcut 4.8 --min 0 --max 0.6",
  options: {
    ...quantityOptions,
    nbins: common.nbins,
    min: option.number("Where the bins of --histogram begin"),
    max: option.number("Where they end"),
  },
  settle({ min, max, ...options }, first) {
    const settled = { ...settleQuantity(options, first), min, max };
    if (min === undefined ? max === undefined : max !== undefined && min < max) return settled;
    throw new UsageError(
      "--histogram needs --min, and a --max above it",
      "Give both, or neither for the values' own range.",
    );
  },
  start: ({ nbins }) => ({ fixed: emptyDistribution(nbins), open: emptyOpenHistogram() }),
  accumulate({ fixed, open }, snapshot, settings) {
    const values = chosenQuantity(snapshot.frame, settings).measure(snapshot, snapshot.select(settings.sele1));
    if (settings.min === undefined || settings.max === undefined) addToOpenHistogram(open, values);
    else addToDistribution(fixed, values, settings.min, settings.max);
  },
  merge: (a, b) => ({ fixed: addStates(a.fixed, b.fixed), open: mergeOpenHistograms(a.open, b.open) }),
  finish(state, { heading, nbins, ...given }, _trajectory, whole) {
    const { open } = whole ?? state;
    // Equal values get bins of their own size around them.
    const margin = open.min === open.max ? Math.abs(open.min) / 2 || 0.5 : 0;
    const { min = open.min - margin, max = open.max + margin } = given;
    const distribution = structuredClone(state.fixed);
    forEachCell(state.open, (value, count) => addToDistribution(distribution, Float64Array.of(value), min, max, count));
    return {
      title: `Distribution of ${heading.label ?? heading.name}`,
      axes: 1,
      columns: [
        ...axisColumns({ ...heading, from: min, to: max, bins: nbins }),
        { name: "probability_density", label: "probability density", values: densitiesOf(distribution, max - min) },
      ],
      notes: notesOf(heading.name, distribution),
    };
  },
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
