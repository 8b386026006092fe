// The moments and the Fourier transforms of the distribution of displacements.
import { domainOf, type Snapshot, waveVector, waveVectorShells } from "@simpipe/analysis";
import {
  mean,
  norm,
  normalize,
  option,
  quote,
  RunError,
  reciprocalVectors,
  scale,
  tryNumber,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { declareCorrelation } from "../correlation.ts";
import { lagTable } from "../lag-table.ts";
import { AXES_OPTIONS, PATH_OPTIONS, placesOf } from "../motion/options.ts";
import { motionOf, paths } from "../observables/motion.ts";
import { dotProduct, meanPhase } from "../products.ts";
import { squaredUnit } from "../units.ts";

export const group = "Displacements and scattering";

export function numbersOf(flag: string, text: string | undefined, example: string): number[] {
  const numbers = (text ?? "").split(",").map((word) => tryNumber(word.trim()) ?? 0);
  if (numbers.every((number) => number > 0)) return [...new Set(numbers)];
  const problem = text === undefined ? `${flag} is missing` : `${flag} must be numbers above 0, not ${quote(text)}`;
  throw new UsageError(problem, `Give such as ${flag} ${example}.`);
}

/** From `first`, each at least `factor` times the one before. */
export function growingLags(first: number, end: number, factor: number): number[] {
  const lags: number[] = [];
  for (let lag = first; lag < end; lag = Math.max(lag + 1, Math.floor(factor * lag))) lags.push(lag);
  return lags;
}

export function settleAxes({ axes }: { axes?: string }, { header }: Snapshot): { along: string } {
  return { along: axes ?? "xyz".slice(0, header.dimensions) };
}

export function squaredStep(places: readonly number[], values: Float64Array, earlier: number, later: number): number {
  let total = 0;
  for (const place of places) total += (values[later + place] - values[earlier + place]) ** 2;
  return total;
}

export const nonGaussian = declareCorrelation({
  name: "ngp",
  summary: "Non-Gaussian parameter of the displacements",
  group,
  definition:
    "α₂ = n⟨Δr⁴⟩ / ((n + 2)⟨Δr²⟩²) − 1 in n dimensions, which is 0 for Gaussian displacements. Lags beyond 100 frames lie 2% apart.",
  example: "argon.ndjson --ngp",
  options: { ...AXES_OPTIONS, ...PATH_OPTIONS },
  settle: settleAxes,
  recipe(settings) {
    const places = placesOf(settings.along);
    const n = places.length;
    return {
      ...motionOf(paths, settings),
      // Fourier transforms of fourth powers would lose the short lags to rounding.
      product: {
        curves: 2,
        lags: (end) => growingLags(0, end, 1.02),
        add(values, earlier, later, sums) {
          const squared = squaredStep(places, values, earlier, later);
          sums[0] += squared;
          sums[1] += squared * squared;
        },
      },
      reduce: ([second, fourth]) => [(n * fourth) / ((n + 2) * second ** 2) - 1, second],
    };
  },
  table(curves) {
    const headings = [
      { name: "alpha2", label: "α₂" },
      { name: "msd", unit: squaredUnit(curves.units.length) },
    ];
    return { ...lagTable("Non-Gaussian parameter", curves, headings), plotted: ["alpha2"] };
  },
});

const Q_OPTION = { q: option.text("The lengths of the wave vectors, in radians per unit of length, such as 1,2.2") };
const GOLDEN = (1 + Math.sqrt(5)) / 2;

/** Evenly spread: the six axes of an icosahedron, six in a plane, or the one along a line. */
function directionsAlong(axes: string): Vec3[] {
  const places = placesOf(axes);
  const within = (parts: number[]): Vec3 =>
    normalize(
      vectorAt(
        [0, 1, 2].map((k) => parts[places.indexOf(k)] ?? 0),
        0,
      ),
    );
  if (places.length === 1) return [within([1])];
  const six = [0, 1, 2, 3, 4, 5];
  if (places.length === 2) return six.map((k) => within([Math.cos((k * Math.PI) / 6), Math.sin((k * Math.PI) / 6)]));
  return six.map((k) => within([0, 1, 2].map((axis) => [0, k < 3 ? 1 : -1, GOLDEN][(axis + k) % 3])));
}

export const selfScattering = declareCorrelation({
  name: "fsqt",
  summary: "Self intermediate scattering function",
  group,
  definition: "Fs(q, t) = ⟨cos(q·(r(t) − r(0)))⟩, averaged over six evenly spread directions, for each length in --q.",
  example: "argon.ndjson --fsqt --q 2",
  options: { ...Q_OPTION, ...AXES_OPTIONS, ...PATH_OPTIONS },
  settle: settleAxes,
  recipe(settings) {
    const directions = directionsAlong(settings.along);
    const channels = numbersOf("--q", settings.q, "2").map((q) => meanPhase(directions.map((unit) => scale(unit, q))));
    return { ...motionOf(paths, settings), product: { channels, relative: 3 } };
  },
  table(curves, { q }) {
    const headings = numbersOf("--q", q, "2").map((each) => ({ name: `fs_${each}`, label: `Fs(q = ${each}, t)` }));
    return { ...lagTable("Self intermediate scattering function", curves, headings), figure: { ordinate: "Fs(q, t)" } };
  },
});

/** Shells are 5% of q wide, and so many of a shell's wave vectors are used. */
const SHELLS = 20;
const MOST_WAVES = 32;

function wavesOf(snapshot: Snapshot, indices: readonly number[]): Vec3[] {
  const reciprocal = reciprocalVectors(domainOf(snapshot).box);
  return Array.from({ length: indices.length / 3 }, (_, k) => waveVector(reciprocal, vectorAt(indices, k)));
}

/** Σ exp(i q·r)/√N for each wave vector of each shell, weighted so that a shell's sum of products is a mean. */
function densityModes(snapshot: Snapshot, indices: Int32Array, shells: readonly number[][]): Float64Array {
  const r = snapshot.positions(indices);
  const modes = shells.flatMap((shell) =>
    wavesOf(snapshot, shell).flatMap(([x, y, z], _, waves) => {
      let real = 0;
      let imaginary = 0;
      for (let at = 0; at < r.length; at += 3) {
        const phase = x * r[at] + y * r[at + 1] + z * r[at + 2];
        real += Math.cos(phase);
        imaginary += Math.sin(phase);
      }
      const weight = 1 / Math.sqrt(waves.length * Math.max(1, indices.length));
      return [weight * real, weight * imaginary];
    }),
  );
  return Float64Array.from(modes);
}

export const scattering = declareCorrelation({
  name: "fqt",
  summary: "Coherent intermediate scattering function",
  group,
  definition:
    "F(q, t) = ⟨ρ(q, t) ρ(−q, 0)⟩ / N, which is S(q) at t = 0. It takes up to 32 wave vectors of the box within 2.5% of each length in --q, or else the next shorter ones. The notes give their mean length.",
  example: "argon.ndjson --fqt --q 2",
  options: Q_OPTION,
  settle({ q }, first) {
    if (!first.frame.box) throw new RunError("--fqt needs a box, and this trajectory has none", "Give --box.");
    const shells = numbersOf("--q", q, "2").map((each) => {
      const shell = waveVectorShells(domainOf(first), each * (1 + 0.5 / SHELLS), SHELLS, MOST_WAVES).at(-1);
      if (shell) return [...shell];
      throw new UsageError(
        `the box has no wave vector as short as ${each}`,
        "Give a --q of at least 2π over its width.",
      );
    });
    return { shells, lengths: shells.map((shell) => Number(mean(wavesOf(first, shell).map(norm)).toPrecision(4))) };
  },
  recipe({ shells }) {
    let width = 0;
    const channels = shells.map((shell) => dotProduct(Array.from({ length: (2 * shell.length) / 3 }, () => width++)));
    const values = (snapshot: Snapshot, indices: Int32Array): Float64Array => densityModes(snapshot, indices, shells);
    return { subjects: "system", observable: { width, isCostly: true, values }, product: { channels } };
  },
  table(curves, { q, lengths }) {
    const headings = numbersOf("--q", q, "2").map((each, k) => ({
      name: `f_${each}`,
      label: `F(q = ${lengths[k]}, t)`,
    }));
    return {
      ...lagTable("Intermediate scattering function", curves, headings),
      notes: { "q used": lengths.join(", ") },
    };
  },
});
