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
  NothingSelected,
  type Pairs,
  pairOptions,
  pairsOf,
  settleRange,
  shellsInBox,
} from "@simpipe/analysis";
import { mean } from "@simpipe/core";

type Cosine = (i: number, j: number, x: number, y: number, z: number, r: number) => number;

interface Angle {
  axis(bins: number): BinnedAxis;
  cosineIn(snapshot: Snapshot, pairs: Pairs): Cosine;
}

/** Three numbers for every StuntDouble, which hold the axes of those in `indices`. */
function axesByIndex(snapshot: Snapshot, indices: Int32Array): Float64Array {
  const packed = axesOf(snapshot, indices);
  const axes = new Float64Array(3 * snapshot.all.count);
  for (let k = 0; k < packed.length; k++) axes[3 * indices[Math.floor(k / 3)] + (k % 3)] = packed[k];
  return axes;
}

const THETA: Angle = {
  axis: (bins) => cosineAxis("cos_theta", "cos θ", bins),
  cosineIn(snapshot, { first }) {
    const u = axesByIndex(snapshot, first);
    return (i, _j, x, y, z, r) => (u[3 * i] * x + u[3 * i + 1] * y + u[3 * i + 2] * z) / (r || 1);
  },
};

const OMEGA: Angle = {
  axis: (bins) => cosineAxis("cos_omega", "cos ω", bins),
  cosineIn(snapshot, { first, second }) {
    const u = axesByIndex(snapshot, first);
    const v = first === second ? u : axesByIndex(snapshot, second);
    return (i, j) => u[3 * i] * v[3 * j] + u[3 * i + 1] * v[3 * j + 1] + u[3 * i + 2] * v[3 * j + 2];
  },
};

function distanceAndAngle(name: string, extension: string, summary: string, angle: Angle): Analysis {
  return defineAnalysis({
    name,
    extension,
    summary,
    group: "Pair distributions",
    definition: `The pair distribution ${summary}. An object's axis is its dipole if it has one, and otherwise its body z.`,
    example: `water.ndjson --${name} --sele1 SPCE_RB_0 --length 6`,
    options: { ...pairOptions, nrbins: common.nrbins, nanglebins: common.nanglebins },
    settle: (options, first) => settleRange(options, first),
    start: ({ nrbins, nanglebins }) => ({ g: emptyHistogram(nrbins, nanglebins), frames: emptyHistogram(nrbins) }),
    accumulate({ g, frames }, snapshot, settings) {
      const { nrbins, nanglebins, length } = settings;
      const domain = domainOf(snapshot);
      const shells = shellsInBox(snapshot, domain, settings, nrbins);
      const pairs = pairsOf(snapshot, settings);
      if (pairs.count === 0 || domain.volume === 0 || shells === 0) return;
      const width = length / nrbins;
      const weights = idealShellCounts(domain, pairs.count, width, shells).map((ideal) => ideal && nanglebins / ideal);
      const cosine = angle.cosineIn(snapshot, pairs);
      forEachPair(snapshot, pairs, width * shells, (i, j, x, y, z, r) => {
        const shell = Math.min(shells - 1, Math.floor(r / width));
        g[shell * nanglebins + cosineBin(cosine(i, j, x, y, z, r), nanglebins)] += weights[shell];
      });
      for (let shell = 0; shell < shells; shell++) frames[shell] += 1;
    },
    merge: addStates,
    finish({ g, frames }, { length, nrbins, nanglebins }, { units }) {
      if (frames[0] === 0) throw new NothingSelected("pairs");
      const cosines = angle.axis(nanglebins);
      const values = g.map((total, bin) => total / frames[Math.floor(bin / nanglebins)]);
      return {
        title: "Pair distribution in distance and angle",
        axes: 2,
        columns: [
          ...axisColumns({ name: "r", unit: units.length, from: 0, to: length, bins: nrbins }, cosines),
          { name: "g", label: `g(r, ${cosines.label})`, values },
        ],
        notes: { "frames used": frames[0] },
      };
    },
  });
}

export const rTheta = distanceAndAngle("r_theta", ".gofrt", "g(r, cos θ), with θ between the first axis and r", THETA);
export const rOmega = distanceAndAngle("r_omega", ".gofro", "g(r, cos ω), with ω between the two axes", OMEGA);

export const thetaOmega = defineAnalysis({
  name: "theta_omega",
  extension: ".gto",
  summary: "g(cos θ, cos ω) of the pairs closer than --length",
  group: "Pair distributions",
  definition:
    "θ lies between the first object's axis and r, and ω between the two axes. It counts the pairs closer than --length, and is scaled so that the mean over the bins is 1.",
  example: "water.ndjson --theta_omega --sele1 SPCE_RB_0 --length 3.5",
  options: { ...pairOptions, nanglebins: common.nanglebins },
  settle: (options, first) => settleRange(options, first),
  start: ({ nanglebins }) => ({ g: emptyHistogram(nanglebins, nanglebins), frames: 0 }),
  accumulate(state, snapshot, settings) {
    const { nanglebins: bins } = settings;
    const domain = domainOf(snapshot);
    const reach = shellsInBox(snapshot, domain, settings, 1) ? settings.length : domain.reach;
    const pairs = pairsOf(snapshot, settings);
    const [theta, omega] = [THETA, OMEGA].map((angle) => angle.cosineIn(snapshot, pairs));
    const counts = emptyHistogram(bins, bins);
    forEachPair(snapshot, pairs, reach, (i, j, x, y, z, r) => {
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
