// OpenMD's histograms whose bins span the values that occur.

import {
  type Analysis,
  addToOpenHistogram,
  common,
  type Declaration,
  defineAnalysis,
  emptyHistogram,
  emptyOpenHistogram,
  forEachCell,
  mapVectors,
  mergeOpenHistograms,
  NothingSelected,
  type OpenHistogram,
  type Snapshot,
  weightsOf,
} from "@simpipe/analysis";
import {
  kindOf,
  type Options,
  option,
  RunError,
  siteValuesOf,
  sum,
  type Units,
  type ValuesOf,
  velocitiesOf,
} from "@simpipe/core";
import { requireCharges, sharesOf } from "../profiles.ts";

interface ValueHistogram<O extends Options> extends Declaration<O> {
  readonly heading: string;
  /** Shares are divided by the width of a bin. */
  readonly isDensity?: boolean;
  unit(settings: ValuesOf<O>, units: Units): string | undefined;
  valuesOf(snapshot: Snapshot, settings: ValuesOf<O>): Float64Array;
}

const BINS =
  "As in OpenMD, --nbins bins span the values, with one more below and two above, and a bin is named by its lower edge.";

function valueHistogram<O extends Options & { nbins: typeof common.nbins }>({
  heading,
  isDensity,
  unit,
  valuesOf,
  ...declared
}: ValueHistogram<O>): Analysis {
  return defineAnalysis<O, OpenHistogram>({
    ...declared,
    group: "Histograms",
    definition: `${declared.definition} ${BINS}`,
    start: emptyOpenHistogram,
    accumulate: (state, snapshot, settings) => addToOpenHistogram(state, valuesOf(snapshot, settings)),
    merge: mergeOpenHistograms,
    finish(state, settings, { units }, { min, max } = state) {
      if (state.counts.length === 0) throw new NothingSelected(heading.replace("_", " "));
      const width = (max - min) / settings.nbins;
      const edges =
        width === 0
          ? Float64Array.of(min)
          : emptyHistogram(settings.nbins + 3).map((_, bin) => min + (bin - 1) * width);
      const counts = new Float64Array(edges.length);
      forEachCell(state, (value, count) => {
        // The edges decide, so that the greatest value falls as they are printed.
        let bin = width === 0 ? 0 : Math.min(edges.length - 1, Math.floor((value - min) / width) + 2);
        while (bin > 0 && value < edges[bin]) bin -= 1;
        counts[bin] += count;
      });
      const perWidth = isDensity && width > 0;
      const values = sharesOf(counts).map((share) => (perWidth ? share / width : share));
      return {
        title: `Distribution of ${heading.replace("_", " ")}`,
        axes: 1,
        columns: [
          { name: heading, unit: unit(settings, units), values: edges },
          { name: perWidth ? "probability_density" : "share", values },
        ],
        notes: { [`mean ${heading}`]: sum(state.totals) / sum(state.counts) },
      };
    },
  });
}

const options = { sele1: common.sele1, nbins: common.nbins };

export const momentumHistogram = valueHistogram({
  name: "momentum_distribution",
  aliases: ["M"],
  extension: ".MomentumHistogram",
  summary: "Distribution of a component of linear or angular momentum",
  definition:
    "The probability density of m v along a lab axis, or with --momentum J of the angular momentum about a body axis.",
  example: "argon.ndjson --momentum_distribution --component x --nbins 20",
  heading: "momentum",
  isDensity: true,
  options: {
    ...options,
    momentum: option.choice("Linear (P) or angular (J)", ["P", "J"], { default: "P" }),
    component: option.choice("The component of the momentum", ["x", "y", "z"], { default: "z" }),
  },
  unit: ({ momentum }, { mass, length, time }) =>
    mass && length && time && `${mass} ${length}${momentum === "J" ? "²" : ""}/${time}`,
  valuesOf(snapshot, { sele1, momentum, component }) {
    const { all, frame } = snapshot;
    const k = "xyz".indexOf(component);
    const selected = snapshot.select(sele1);
    if (momentum === "P") {
      const velocities = velocitiesOf(all, frame, selected);
      return weightsOf(snapshot, selected).map((weight, n) => weight * velocities[3 * n + k]);
    }
    const turning = selected.filter((index) => kindOf(all, index).directional && !kindOf(all, index).member);
    return mapVectors(siteValuesOf(all, frame, "angularMomentum", turning), (spin) => spin[k]);
  },
});

export const chargeHistogram = valueHistogram({
  name: "net_charge",
  aliases: ["q"],
  extension: ".Chargehist",
  summary: "Distribution of charge, with its fluctuating part",
  definition:
    "The share of the selected objects in each bin of charge: the fixed one, and the fluctuating one that the dump stores.",
  example: "water.ndjson --net_charge --sele1 'O* or H*' --nbins 10",
  heading: "charge",
  options,
  unit: (_settings, units) => units.charge,
  valuesOf: (snapshot, { sele1 }) => requireCharges(snapshot, snapshot.select(sele1), "--net_charge"),
});

export const electronDensityHistogram = valueHistogram({
  name: "eam_density",
  aliases: ["D"],
  extension: ".EAMDensity",
  summary: "Distribution of the electron density at the atoms of a metal",
  definition:
    "The share of the selected atoms in each bin of the embedding density that OpenMD stores with outputDensity. Atoms that have none are left out.",
  example: "gold.dump --eam_density --sele1 Au",
  columns: "`electron_density`, `share`",
  heading: "electron_density",
  options,
  unit: () => undefined,
  valuesOf({ all, frame, select }, { sele1 }) {
    if (!frame.columns.electronDensity) {
      throw new RunError(
        "--eam_density needs each atom's electron density, which this trajectory does not store",
        "Run OpenMD with outputDensity = true.",
      );
    }
    return siteValuesOf(all, frame, "electronDensity", select(sele1)).filter((density) => density !== 0);
  },
});
