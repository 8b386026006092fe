// Where an object is after a time, and where the others are: the two parts of van Hove's function.
import {
  axisColumns,
  countDistances,
  domainOf,
  requireReach,
  type Snapshot,
  Snapshots,
  spatialHeader,
} from "@simpipe/analysis";
import {
  type Box,
  boxOrigin,
  dot,
  type Header,
  isSameColumn,
  latticeVectors,
  looseTopology,
  option,
  RunError,
  reciprocalVectors,
  subtract,
  UsageError,
  vectorAt,
  warn,
} from "@simpipe/core";
import type { TableColumn } from "@simpipe/tables";
import { type Curves, declareCorrelation } from "../correlation.ts";
import { AXES_OPTIONS, PATH_OPTIONS, placesOf } from "../motion/options.ts";
import { motionOf, paths } from "../observables/motion.ts";
import type { DirectProduct } from "../recipe.ts";
import { group, growingLags, numbersOf, settleAxes, squaredStep } from "./scattering.ts";

/** Of a ball of unit radius in one, two and three dimensions. */
const BALL = [2, Math.PI, (4 * Math.PI) / 3];

const OPTIONS = {
  times: option.text("The lags, such as 100,1000 [default: 1, 2, 4… frames]"),
  length: option.length("The range of distances [default: half the first box's smallest width]"),
  nbins: option.count("Bins of distance", { default: 100, aliases: ["nrbins"] }),
};

function shellVolume(bin: number, width: number, dimensions: number): number {
  return BALL[dimensions - 1] * width ** dimensions * ((bin + 1) ** dimensions - bin ** dimensions);
}

function settleRange(length: number | undefined, first: Snapshot): number {
  const range = length ?? Math.min(...domainOf(first).widths) / 2;
  if (range > 0) return range;
  throw new UsageError("the first frame gives no range of distances", "Give --length.");
}

function lagsAt(times: string | undefined): Required<DirectProduct>["lags"] {
  if (times === undefined) return (end) => growingLags(1, end, 2);
  const wanted = numbersOf("--times", times, "100,1000");
  return (end, interval) => {
    const lags = wanted.map((time) => Math.round(time / interval));
    const beyond = wanted.find((_, k) => lags[k] < 1 || lags[k] >= end);
    if (beyond === undefined) return [...new Set(lags)].sort((a, b) => a - b);
    const remedy = `Give lags from ${interval} to ${interval * (end - 1)}.`;
    throw new RunError(`--times asks for a lag of ${beyond}, which the frames do not have`, remedy);
  };
}

/** A column for each lag. `valueAt` takes a bin, and the lag's row among the means. */
function lagColumns(
  { time: times, units }: Curves,
  { name, unit, bins }: { name: string; unit?: string; bins: number },
  valueAt: (bin: number, row: number) => number,
): TableColumn[] {
  return Array.from(times, (time, row) => ({
    name: `${name}_${time}`,
    label: `t = ${time} ${units.time ?? ""}`.trimEnd(),
    unit,
    values: Float64Array.from({ length: bins }, (_, bin) => valueAt(bin, row)),
  }));
}

export const vanHove = declareCorrelation({
  name: "vanhove",
  summary: "Self part of the van Hove function: the distribution of displacements",
  group,
  definition:
    "The density of |r(t) − r(0)| at each of --times: as probability per unit of r, and as Gs(r, t) per unit of volume. Each has the integral 1, less what lies beyond --length. --vanhove_distinct has the other part.",
  example: "argon.ndjson --vanhove --length 5",
  columns: "r (Å), then for each lag T the probability p_T (1/Å), and then each gs_T (1/Å³)",
  options: { ...OPTIONS, ...AXES_OPTIONS, ...PATH_OPTIONS },
  settle: (options, first) => ({ ...settleAxes(options, first), range: settleRange(options.length, first) }),
  recipe(settings) {
    const { along, range, nbins, times } = settings;
    const places = placesOf(along);
    return {
      ...motionOf(paths, settings),
      product: {
        // The last counts what lies beyond the range.
        curves: nbins + 1,
        lags: lagsAt(times),
        add(values, earlier, later, sums) {
          const distance = Math.sqrt(squaredStep(places, values, earlier, later));
          sums[Math.min(nbins, Math.floor((nbins * distance) / range))] += 1;
        },
      },
    };
  },
  table(curves, { along, range, nbins: bins }) {
    const { means, units } = curves;
    const { length } = units;
    const width = range / bins;
    const perVolume = length && `1/${length}${["", "²", "³"][along.length - 1]}`;
    const probabilities = lagColumns(
      curves,
      { name: "p", unit: length && `1/${length}`, bins },
      (bin, row) => means[bin][row] / width,
    );
    const densities = lagColumns(
      curves,
      { name: "gs", unit: perVolume, bins },
      (bin, row) => means[bin][row] / shellVolume(bin, width, along.length),
    );
    return {
      title: "Van Hove function: the probability density of displacements",
      axes: 1,
      columns: [...axisColumns({ name: "r", unit: length, from: 0, to: range, bins }), ...probabilities, ...densities],
      plotted: probabilities.map(({ name }) => name),
      notes: {},
      figure: { ordinate: "probability density" },
    };
  },
  results({ means }, { nbins }) {
    const beyond = Math.max(...means[nbins].filter(Number.isFinite));
    if (beyond > 0.01) warn(`up to ${Math.round(100 * beyond)}% of the displacements at one lag lie beyond --length.`);
    return {};
  },
});

/** A frame's values are its box, and then each object's place in fractions of the lattice vectors. */
const BOX_VALUES = 9;

function fractionsOf(snapshot: Snapshot, indices: Int32Array, box: Box): Float64Array {
  const normals = reciprocalVectors(box);
  const origin = boxOrigin(snapshot.frame);
  const positions = snapshot.positions(indices);
  return positions.map((_, k) => dot(normals[k % 3], subtract(vectorAt(positions, Math.floor(k / 3)), origin)));
}

/** From fractions of the lattice vectors to lengths, in place. */
function placeInBox(fractions: Float64Array, box: Box): void {
  const [a, b, c] = latticeVectors(box);
  for (let at = 0; at < fractions.length; at += 3) {
    const [u, v, w] = vectorAt(fractions, at / 3);
    for (let axis = 0; axis < 3; axis++) fractions[at + axis] = u * a[axis] + v * b[axis] + w * c[axis];
  }
}

interface Distinct {
  readonly sets: { readonly first: Int32Array; readonly second: Int32Array };
  readonly space: Pick<Header, "periodic" | "dimensions">;
  readonly range: number;
  readonly nbins: number;
}

/** The first set at the earlier time and the second at the later one make one frame, whose pairs are counted as for g(r). */
function addDistinctPairs({ sets: { first, second }, space, range, nbins }: Distinct): DirectProduct["add"] {
  const topology = looseTopology([{ name: "X", element: "X" }]);
  const snapshots = new Snapshots({ model: "md", units: {}, settings: {}, topology, ...space });
  const rows = first.map((_, n) => n);
  const columns = second.map((_, n) => first.length + n);
  // An object and its later self make a molecule, whose pair is left out.
  const molecule = Int32Array.from([...first, ...second]);
  const count = first.length * second.length - (molecule.length - new Set(molecule).size);
  const pairs = {
    first: rows,
    second: columns,
    stages: [{ rows, columns, mutual: false }],
    betweenMolecules: true,
    count,
  };
  const width = range / nbins;
  const [split, end] = [3 * first.length, 3 * molecule.length];
  return (values, earlier, later, sums) => {
    const box = [...values.subarray(later, later + BOX_VALUES)];
    const position = values.slice(later + BOX_VALUES, later + BOX_VALUES + end);
    position.set(values.subarray(earlier + BOX_VALUES, earlier + BOX_VALUES + split));
    placeInBox(position, box);
    const snapshot = snapshots.of({ step: 0, time: 0, box, stats: {}, columns: { position, molecule } }, 0);
    const { volume, reach, dimensions } = domainOf(snapshot);
    // A box that shrinks cuts the outer shells short. The second half of the sums counts where each was whole.
    const whole = Math.min(nbins, Math.floor((reach / width) * (1 + 1e-9)));
    countDistances(snapshot, pairs, width, whole).forEach((found, bin) => {
      sums[bin] += (found * volume) / (count * shellVolume(bin, width, dimensions));
      sums[nbins + bin] += 1;
    });
  };
}

export const distinctVanHove = declareCorrelation({
  name: "vanhove_distinct",
  summary: "Distinct part of the van Hove function: where the other objects are after a time",
  group,
  definition:
    "Gd(r, t)/ρ: the density of the objects of --sele2 at a distance r from where another, of --sele1, was a time t earlier, over that of an ideal gas. It is g(r) at t = 0, and tends to 1. Under a barostat the earlier places are scaled into the later box. The selections must not change.",
  example: "argon.ndjson --vanhove_distinct --length 5",
  columns: "r (Å), then gd_T for the lag 0 and each lag T",
  options: OPTIONS,
  readsSele2: true,
  settle({ sele1, sele2 = sele1, length }, snapshot) {
    if (!snapshot.frame.box) throw new RunError("--vanhove_distinct needs a box, for the density", "Give --box.");
    const [first, second] = [sele1, sele2].map(snapshot.select);
    if (first.length === 0 || second.length === 0 || new Set([...first, ...second]).size < 2) {
      throw new RunError(
        "the selections have no pair of objects",
        "Change them. simpipe info lists what can be selected.",
      );
    }
    if (length !== undefined) requireReach(snapshot, domainOf(snapshot), "--length", length);
    const { periodic, dimensions } = spatialHeader(snapshot);
    return { sets: { first, second }, space: { periodic, dimensions }, range: settleRange(length, snapshot) };
  },
  recipe(settings) {
    const { sele1, sele2 = sele1, sets, nbins } = settings;
    const laterLags = lagsAt(settings.times);
    const both = Int32Array.from([...sets.first, ...sets.second]);
    function values(snapshot: Snapshot): Float64Array {
      if (!isSameColumn(snapshot.select(sele1), sets.first) || !isSameColumn(snapshot.select(sele2), sets.second)) {
        const problem = `--vanhove_distinct needs the same objects in every frame, and they change at time ${snapshot.frame.time}`;
        throw new RunError(problem, "Select by name or type, in a trajectory that keeps its objects.");
      }
      const { box } = domainOf(snapshot);
      return Float64Array.from([...box, ...fractionsOf(snapshot, both, box)]);
    }
    return {
      subjects: "system",
      observable: { width: BOX_VALUES + 3 * both.length, values },
      product: {
        curves: 2 * nbins,
        lags: (end, interval) => [0, ...laterLags(end, interval)],
        add: addDistinctPairs(settings),
      },
    };
  },
  table(curves, { range, nbins: bins }) {
    const { means, units } = curves;
    const columns = lagColumns(curves, { name: "gd", bins }, (bin, row) => means[bin][row] / means[bins + bin][row]);
    return {
      title: "Van Hove function: the distinct part",
      axes: 1,
      columns: [...axisColumns({ name: "r", unit: units.length, from: 0, to: range, bins }), ...columns],
      plotted: columns.map(({ name }) => name),
      notes: {},
      figure: { ordinate: "Gd(r, t)/ρ" },
    };
  },
});
