// Pair distributions in distance and angle. θ lies between i's axis and r, and ω between the two axes.

import type { Snapshot } from "@simpipe/analysis";
import {
  type Analysis,
  addStates,
  axesOf,
  axisColumns,
  type BinnedAxis,
  common,
  cosineAxis,
  cosineBin,
  defineAnalysis,
  domainOf,
  emptyHistogram,
  forEachPair,
  idealShellCounts,
  joiningVectors,
  mapVectors,
  NothingSelected,
  type PairSettings,
  type Pairs,
  pairOptions,
  pairsOf,
  relocated,
  settleRange,
  shellsInBox,
} from "@simpipe/analysis";
import { mean, norm, option, RunError } from "@simpipe/core";
import { spreadAcross } from "../openmd-tables.ts";

type Cosine = (i: number, j: number, x: number, y: number, z: number, r: number) => number;

interface Angle {
  axis(bins: number): BinnedAxis;
  cosineIn(oriented: OrientedPairs): Cosine;
}

/** Three numbers for every StuntDouble, which hold the axes of those in `indices`. */
function axesByIndex(snapshot: Snapshot, indices: Int32Array, packed = axesOf(snapshot, indices)): Float64Array {
  const axes = new Float64Array(3 * snapshot.all.count);
  for (let k = 0; k < packed.length; k++) axes[3 * indices[Math.floor(k / 3)] + (k % 3)] = packed[k];
  return axes;
}

const options = { ...pairOptions, sele3: option.selection("A third set of objects") };
const SELE3 =
  "With --sele3, the first axis runs from each object of --sele1 to its partner there, in order, and r starts at their middle.";

interface OrientedPairs {
  readonly snapshot: Snapshot;
  readonly pairs: Pairs;
  /** By index, of the first selection. */
  readonly axes: Float64Array;
}

function orientedPairs(snapshot: Snapshot, settings: PairSettings & { readonly sele3?: string }): OrientedPairs {
  if (settings.sele3 === undefined) {
    const pairs = pairsOf(snapshot, settings);
    return { snapshot, pairs, axes: axesByIndex(snapshot, pairs.first) };
  }
  const pairs = pairsOf(snapshot, { ...settings, "unique-pairs": false });
  const rows = pairs.first.slice();
  const arms = joiningVectors(snapshot, rows, snapshot.select(settings.sele3), "--sele1 and --sele3");
  const middles = snapshot.positions(rows).map((start, k) => start + arms[k] / 2);
  const lengths = mapVectors(arms, norm);
  if (lengths.includes(0))
    throw new RunError("--sele1 and --sele3 join an object to itself", "Select the two ends of each axis.");
  return {
    // An object lies elsewhere as the first of a pair than as the second, so no visit serves both.
    snapshot: relocated(snapshot, (indices) => (indices === rows ? middles : snapshot.positions(indices))),
    pairs: { ...pairs, stages: [{ rows, columns: pairs.second, mutual: false }] },
    axes: axesByIndex(
      snapshot,
      rows,
      arms.map((part, k) => part / lengths[Math.floor(k / 3)]),
    ),
  };
}

const THETA: Angle = {
  axis: (bins) => cosineAxis("cos_theta", "cos θ", bins),
  cosineIn({ axes: u }) {
    return (i, _j, x, y, z, r) => (u[3 * i] * x + u[3 * i + 1] * y + u[3 * i + 2] * z) / (r || 1);
  },
};

const OMEGA: Angle = {
  axis: (bins) => cosineAxis("cos_omega", "cos ω", bins),
  cosineIn({ snapshot, pairs, axes: u }) {
    const v = axesByIndex(snapshot, pairs.second);
    return (i, j) => u[3 * i] * v[3 * j] + u[3 * i + 1] * v[3 * j + 1] + u[3 * i + 2] * v[3 * j + 2];
  },
};

function distanceAndAngle(name: string, extension: string, summary: string, ...angles: Angle[]): Analysis {
  return defineAnalysis({
    name,
    extension,
    summary,
    group: "Pair distributions",
    definition: `The pair distribution ${summary}. An object's axis is its dipole if it has one, and otherwise its body z. ${SELE3}`,
    example: `water.ndjson --${name} --sele1 SPCE_RB_0 --length 6 --nrbins 12 --nanglebins 6`,
    openmdFiles: angles.length > 1 ? { "": (table) => spreadAcross(table, "g", false) } : undefined,
    options: { ...options, nrbins: common.nrbins, nanglebins: common.nanglebins },
    settle: (options, first) => settleRange(options, first),
    start: ({ nrbins, nanglebins }) => ({
      g: emptyHistogram(nrbins, ...angles.map(() => nanglebins)),
      frames: emptyHistogram(nrbins),
    }),
    accumulate({ g, frames }, snapshot, settings) {
      const { nrbins, nanglebins, length } = settings;
      const domain = domainOf(snapshot);
      const shells = shellsInBox(snapshot, domain, settings, nrbins);
      const oriented = orientedPairs(snapshot, settings);
      const { pairs } = oriented;
      if (pairs.count === 0 || domain.volume === 0 || shells === 0) return;
      const width = length / nrbins;
      const weights = idealShellCounts(domain, pairs.count, width, shells).map(
        (ideal) => ideal && nanglebins ** angles.length / ideal,
      );
      const cosines = angles.map((angle) => angle.cosineIn(oriented));
      forEachPair(oriented.snapshot, pairs, width * shells, (i, j, x, y, z, r) => {
        const shell = Math.min(shells - 1, Math.floor(r / width));
        let bin = shell;
        for (const cosine of cosines) bin = bin * nanglebins + cosineBin(cosine(i, j, x, y, z, r), nanglebins);
        g[bin] += weights[shell];
      });
      for (let shell = 0; shell < shells; shell++) frames[shell] += 1;
    },
    merge: addStates,
    finish({ g, frames }, { length, nrbins, nanglebins }, { units }) {
      if (frames[0] === 0) throw new NothingSelected("pairs");
      const cosines = angles.map((angle) => angle.axis(nanglebins));
      const values = g.map((total, bin) => total / frames[Math.floor(bin / nanglebins ** angles.length)]);
      return {
        title: "Pair distribution in distance and angle",
        axes: angles.length === 1 ? 2 : 3,
        columns: [
          ...axisColumns({ name: "r", unit: units.length, from: 0, to: length, bins: nrbins }, ...cosines),
          { name: "g", label: `g(r, ${cosines.map(({ label }) => label).join(", ")})`, values },
        ],
        notes: { "frames used": frames[0] },
      };
    },
  });
}

export const rTheta = distanceAndAngle("r_theta", ".gofrt", "g(r, cos θ), with θ between the first axis and r", THETA);
export const rOmega = distanceAndAngle("r_omega", ".gofro", "g(r, cos ω), with ω between the two axes", OMEGA);

export const rThetaOmega = distanceAndAngle(
  "r_theta_omega",
  ".grto",
  "g(r, cos θ, cos ω), with both angles",
  THETA,
  OMEGA,
);

export const thetaOmega = defineAnalysis({
  name: "theta_omega",
  extension: ".gto",
  summary: "g(cos θ, cos ω) of the pairs closer than --length",
  group: "Pair distributions",
  definition:
    "θ lies between the first object's axis and r, and ω between the two axes. It counts the pairs closer than --length, and is scaled so that the mean over the bins is 1.",
  example: "water.ndjson --theta_omega --sele1 SPCE_RB_0 --length 3.5",
  options: { ...options, nanglebins: common.nanglebins },
  settle: (options, first) => settleRange(options, first),
  start: ({ nanglebins }) => ({ g: emptyHistogram(nanglebins, nanglebins), frames: 0 }),
  accumulate(state, snapshot, settings) {
    const { nanglebins: bins } = settings;
    const domain = domainOf(snapshot);
    const reach = shellsInBox(snapshot, domain, settings, 1) ? settings.length : domain.reach;
    const oriented = orientedPairs(snapshot, settings);
    const [theta, omega] = [THETA, OMEGA].map((angle) => angle.cosineIn(oriented));
    const counts = emptyHistogram(bins, bins);
    forEachPair(oriented.snapshot, oriented.pairs, reach, (i, j, x, y, z, r) => {
      counts[cosineBin(theta(i, j, x, y, z, r), bins) * bins + cosineBin(omega(i, j, x, y, z, r), bins)] += 1;
    });
    const even = mean(counts);
    if (even === 0) return;
    for (let bin = 0; bin < counts.length; bin++) state.g[bin] += counts[bin] / even;
    state.frames += 1;
  },
  merge: addStates,
  finish({ g, frames }, { nanglebins }) {
    if (frames === 0) throw new NothingSelected("pairs within --length");
    return {
      title: "Pair distribution in two angles",
      axes: 2,
      columns: [
        ...axisColumns(THETA.axis(nanglebins), OMEGA.axis(nanglebins)),
        { name: "g", label: "g(cos θ, cos ω)", values: g.map((total) => total / frames) },
      ],
      notes: { "frames used": frames },
    };
  },
});
