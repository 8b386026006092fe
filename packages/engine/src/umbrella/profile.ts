// The free-energy profile along a pulled coordinate, with errors from a bootstrap of blocks.
import { BOLTZMANN_KCAL, InputError, mean, Random, RunError, sum, UsageError, warn } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { type Histograms, type Solution, solveWindows } from "./wham.ts";
import type { Window } from "./windows.ts";

export interface ProfileOptions {
  readonly bins: number;
  readonly blocks: number;
  /** In K, for runs without a bath. */
  readonly temperature?: number;
  /** The coordinate at which the profile is zero. Absent: where it is lowest. */
  readonly zero?: number;
}

/** The equations are solved on bins so narrow that the narrowest window's spread has this many. */
const FINE_BINS_PER_SPREAD = 20;
const MOST_FINE_BINS = 20_000;
const RESAMPLINGS = 100;
/** Neighbours with fewer samples in common are not tied together, and below the share poorly. */
const FEWEST_SHARED = 1;
const POOR_OVERLAP = 0.02;
/** A bin with fewer samples is left out. */
const FEWEST_IN_BIN = 10;

function variance(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1);
}

function temperatureOf({ file, targetTemp }: Window, given?: number): number {
  if (given === undefined && targetTemp > 0) return targetTemp;
  if (given !== undefined && (Number.isNaN(targetTemp) || given === targetTemp)) return given;
  if (given !== undefined) throw new UsageError(`${file} was run at ${targetTemp} K`, "Leave --temperature out.");
  throw new InputError({ file }, "the run has no thermostat", "Give its temperature with --temperature.");
}

function blocksOf({ file, samples }: Window, count: number): number[][] {
  if (samples.length < 2 * count) {
    const remedy = "Run for longer or with a shorter pullTime, or lower --from.";
    throw new InputError({ file }, `a window has only ${samples.length} samples`, remedy);
  }
  const edge = (block: number): number => Math.floor((block * samples.length) / count);
  return Array.from({ length: count }, (_, block) => samples.slice(edge(block), edge(block + 1)));
}

/** Blocks that outlast the coordinate's memory have means that do not follow each other. */
function warnOfShortBlocks(blocked: readonly (readonly number[][])[]): void {
  const correlations = blocked.map((blocks) => {
    const means = blocks.map(mean);
    const steps = means.slice(1).map((value, n) => (value - means[n]) ** 2);
    return 1 - mean(steps) / (2 * variance(means));
  });
  if (!(mean(correlations) > 0.2 + 1.5 / Math.sqrt(blocked.length * blocked[0].length))) return;
  warn("the blocks are not independent, so the errors are too small. Run for longer, raise --from, or lower --blocks.");
}

class Binning {
  readonly low: number;
  readonly width: number;
  /** Fine bins in each of the table's. */
  readonly parts: number;
  readonly fineCount: number;

  constructor(windows: readonly Window[], bins: number) {
    const ends = (pick: typeof Math.min): number =>
      pick(...windows.map(({ samples }) => samples.reduce((a, b) => pick(a, b))));
    const narrowest = Math.sqrt(Math.min(...windows.map(({ samples }) => variance(samples))));
    if (!(narrowest > 0))
      throw new RunError("the coordinate never changes in a window", "Look at what holds its atoms.");
    this.low = ends(Math.min);
    this.width = (ends(Math.max) - this.low) / bins;
    this.parts = Math.ceil(Math.min((FINE_BINS_PER_SPREAD * this.width) / narrowest, MOST_FINE_BINS / bins));
    this.fineCount = bins * this.parts;
  }

  fineCentre(bin: number): number {
    return this.low + ((bin + 0.5) * this.width) / this.parts;
  }

  countsOf(blocks: readonly (readonly number[])[]): Float64Array {
    const counts = new Float64Array(this.fineCount);
    for (const block of blocks) {
      for (const x of block)
        counts[Math.min(this.fineCount - 1, Math.floor(((x - this.low) * this.parts) / this.width))] += 1;
    }
    return counts;
  }

  /** For each of the table's bins, what `join` makes of its fine bins' values. */
  joined(fine: Float64Array, join: (values: Float64Array) => number): number[] {
    return Array.from({ length: this.fineCount / this.parts }, (_, bin) =>
      join(fine.subarray(bin * this.parts, (bin + 1) * this.parts)),
    );
  }
}

function logSum(logs: Float64Array): number {
  const top = Math.max(...logs);
  return top === -Infinity ? top : top + Math.log(sum(logs.map((value) => Math.exp(value - top))));
}

/** The share of a window's samples that tie together all that lie below a cut and all above, at the weakest cut. */
function checkedOverlap(windows: readonly Window[], { shared }: Solution): number | null {
  const cuts = windows.slice(1).map((above, n) => {
    const common = sum(shared.slice(0, n + 1).map((row) => sum(row.subarray(n + 1))));
    const between = `the windows at ${windows[n].target} and ${above.target} Å`;
    return { common, between, overlap: common / Math.min(windows[n].samples.length, above.samples.length) };
  });
  const remedy = "Add windows between them, or use weaker springs.";
  const gap = cuts.find(({ common }) => common < FEWEST_SHARED);
  if (gap) throw new RunError(`${gap.between} do not overlap`, remedy);
  for (const { between, overlap } of cuts) if (overlap < POOR_OVERLAP) warn(`${between} hardly overlap. ${remedy}`);
  return cuts.length ? Number(Math.min(...cuts.map(({ overlap }) => overlap)).toPrecision(2)) : null;
}

function binOfZero(centres: readonly number[], profile: readonly number[], width: number, zero?: number): number {
  const known = [...profile.keys()].filter((bin) => Number.isFinite(profile[bin]));
  if (known.length === 0) throw new RunError(`no bin has ${FEWEST_IN_BIN} samples`, "Lower --bins, or run for longer.");
  if (zero === undefined) return known.reduce((a, b) => (profile[b] < profile[a] ? b : a));
  const bin = known.find((each) => Math.abs(centres[each] - zero) <= width / 2 + 1e-12);
  if (bin !== undefined) return bin;
  const [first, last] = [known[0], known[known.length - 1]].map((each) => centres[each].toFixed(2));
  throw new UsageError(`--zero ${zero} lies where there are too few samples`, `They run from ${first} to ${last} Å.`);
}

/** `pmf` is −kT ln(p/ξⁿ⁻¹), which leaves out the room that a distance in n dimensions gains. `freeEnergy` is −kT ln p. */
export function profileOf(windows: readonly Window[], options: ProfileOptions): Table {
  const temperature = temperatureOf(windows[0], options.temperature);
  const kT = BOLTZMANN_KCAL * temperature;
  const { dimensions } = windows[0];
  const blocked = windows.map((window) => blocksOf(window, options.blocks));
  const binning = new Binning(windows, options.bins);
  const fine = new Float64Array(binning.fineCount).map((_, bin) => binning.fineCentre(bin));
  const biases = windows.map(({ springConstant, target, constantForce }) =>
    fine.map((x) => ((springConstant * (x - target) ** 2) / 2 - constantForce * x) / kT),
  );
  const histogramsOf = (chosen: readonly (readonly number[][])[]): Histograms => ({
    sizes: chosen.map((blocks) => sum(blocks.map(({ length }) => length))),
    counts: binning.countsOf(chosen.flat()),
    biases,
  });
  const all = histogramsOf(blocked);
  const solution = solveWindows(all);
  if (!solution) throw new RunError("the windows cannot be joined", "See that each overlaps its neighbours.");
  const overlap = checkedOverlap(windows, solution);
  warnOfShortBlocks(blocked);

  const samples = binning.joined(all.counts, sum);
  const centres = binning.joined(fine, mean);
  const room = binning.joined(
    fine.map((x) => x ** (dimensions - 1)),
    mean,
  );
  const freeEnergyOf = ({ logWeights }: Solution): number[] =>
    binning
      .joined(logWeights, logSum)
      .map((logWeight, bin) => (samples[bin] < FEWEST_IN_BIN ? Number.NaN : -kT * logWeight));
  const freeEnergy = freeEnergyOf(solution);
  const pmf = freeEnergy.map((value, bin) => value + kT * Math.log(room[bin]));
  // Every error counts from the zero, so a thinly sampled bin at the edge must not become it by chance.
  const wellSampled = pmf.map((value, bin) => (samples[bin] < mean(samples) / 4 ? Number.NaN : value));
  const zero = binOfZero(centres, options.zero === undefined ? wellSampled : pmf, binning.width, options.zero);
  const fromZero = (profile: readonly number[]): number[] => profile.map((value) => value - profile[zero]);

  const random = new Random(1);
  const resampled = Array.from({ length: RESAMPLINGS }, () => {
    const drawn = blocked.map((blocks) => blocks.map(() => blocks[random.below(blocks.length)]));
    const again = solveWindows(histogramsOf(drawn), solution.freeEnergies);
    return again ? fromZero(freeEnergyOf(again)) : [];
  });
  // Drawing from n blocks gives (n − 1)/n of the variance.
  const errorAt = (bin: number): number =>
    Math.sqrt(
      (variance(resampled.map((each) => each[bin]).filter(Number.isFinite)) * options.blocks) / (options.blocks - 1),
    );

  const kept = [...pmf.keys()].filter((bin) => Number.isFinite(pmf[bin]));
  const rows = (values: readonly number[]): number[] => kept.map((bin) => values[bin]);
  const energy = { unit: "kcal/mol" };
  return {
    title: "Potential of mean force",
    axes: 1,
    columns: [
      { name: "coordinate", unit: "Å", values: rows(centres) },
      { name: "pmf", label: "potential of mean force", ...energy, values: rows(fromZero(pmf)) },
      { name: "pmfError", errorOf: "pmf", ...energy, values: kept.map(errorAt) },
      { name: "freeEnergy", ...energy, values: rows(fromZero(freeEnergy)) },
      { name: "samples", values: rows(samples) },
    ],
    notes: {
      windows: windows.length,
      samples: sum(all.sizes),
      "temperature (K)": temperature,
      "zero at (Å)": Number(centres[zero].toPrecision(4)),
      "smallest overlap": overlap,
    },
  };
}
