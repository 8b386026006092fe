// The spectrum of the heights of a slab's two surfaces.

import {
  axisBinOptions,
  binCounts,
  binningAlong,
  binsOfValues,
  common,
  defineAverage,
  domainOf,
  meansIn,
  settleBinning,
  smear,
  sumsIn,
} from "@simpipe/analysis";
import { add, atomsOf, kindOf, mean, norm, RunError, reciprocalVectors, scale } from "@simpipe/core";
import { withoutEmptyRows } from "../openmd-tables.ts";

/** An atom's Gaussian over its Lennard-Jones σ, as in OpenMD. */
const WIDTH_PER_SIGMA = 0.758176459;

/** In steps of the grid, where each column's density first rises above half the greatest, and where it last falls below. */
function surfacesOf(density: Float64Array, layers: number): Float64Array[] {
  const threshold = density.reduce((a, b) => Math.max(a, b)) / 2;
  // From the emptiest layer, so that the slab may lie across a face of the box.
  const inLayers = sumsIn(
    new Int32Array(density.length).map((_, n) => n % layers),
    layers,
    density,
  );
  const start = inLayers.indexOf(inLayers.reduce((a, b) => Math.min(a, b)));
  const [lower, upper] = [0, 1].map(() => new Float64Array(density.length / layers).fill(Number.NaN));
  for (let column = 0; column < lower.length; column++) {
    for (let k = 0; k < layers; k++) {
      const below = density[column * layers + ((start + k) % layers)] - threshold;
      const above = density[column * layers + ((start + k + 1) % layers)] - threshold;
      if (below < 0 && above >= 0 && Number.isNaN(lower[column])) lower[column] = k + below / (below - above);
      if (below >= 0 && above < 0) upper[column] = k + below / (below - above);
    }
  }
  return [upper, lower];
}

/** |h(k)| = |Σ h exp(−2πi k·r)| / N, an axis at a time, since the sides may have any length. A hole has the mean height. */
function amplitudesOf(heights: Float64Array, nx: number, ny: number): Float64Array {
  const level = mean(heights.filter((height) => !Number.isNaN(height)));
  let real = heights.map((height) => (Number.isNaN(height) ? 0 : height - level));
  let imaginary = new Float64Array(heights.length);
  for (const [side, stride] of [
    [ny, 1],
    [nx, ny],
  ]) {
    const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
      new Float64Array(side).map((_, k) => wave((2 * Math.PI * k) / side)),
    );
    const [nextReal, nextImaginary] = [new Float64Array(real.length), new Float64Array(real.length)];
    for (let at = 0; at < real.length; at++) {
      const k = Math.floor(at / stride) % side;
      for (let n = 0, from = at - k * stride; n < side; n++, from += stride) {
        const turn = (k * n) % side;
        nextReal[at] += real[from] * cosines[turn] + imaginary[from] * sines[turn];
        nextImaginary[at] += imaginary[from] * cosines[turn] - real[from] * sines[turn];
      }
    }
    [real, imaginary] = [nextReal, nextImaginary];
  }
  return real.map((value, at) => Math.hypot(value, imaginary[at]) / real.length);
}

export const surfaceWaves = defineAverage({
  name: "hxy",
  extension: ".Hxy",
  summary: "Spectrum of the heights of a slab's upper and lower surface",
  group: "Fields",
  definition:
    "Each atom is a Gaussian of width 0.758 σ_LJ on a grid of --nbins_x, --nbins_y and --nbins_z points, and a surface lies where the density along z crosses half its greatest value. The table has the mean Fourier amplitude of each surface's height, in --nbins bins of spatial frequency (1/wavelength).",
  example: "slab.dump --hxy --sele1 'O*' --nbins_x 16 --nbins_y 16 --nbins_z 60 --nbins 30",
  columns: "`frequency` (1/Å), `upper` (Å), `lower` (Å)",
  needs: "slab with two surfaces",
  options: { sele1: common.sele1, ...axisBinOptions, nbins: common.nbins },
  settle: (options, first) => ({ ...options, counts: binCounts(settleBinning(binningAlong("xyz", options), first)) }),
  measure(snapshot, { sele1, counts, nbins }) {
    const { all } = snapshot;
    const atoms = atomsOf(all, snapshot.select(sele1));
    const radii = Float64Array.from(
      atoms,
      (index) => all.topology.atomTypes[kindOf(all, index).atomType].radius || Number.NaN,
    );
    if (atoms.length > 0 && radii.every(Number.isNaN))
      throw new RunError("--hxy needs the atoms' Lennard-Jones sizes", "Use a dump that has its force field.");
    const widthOf = (n: number): number => 2 * radii[n] * WIDTH_PER_SIGMA;
    const [density] = smear(snapshot, snapshot.positions(atoms), [radii.map((radius) => radius / radius)], {
      counts,
      widthOf,
      reach: 3,
    });
    const [nx, ny, nz] = counts;
    const surfaces = surfacesOf(density, nz);
    if (surfaces.some((heights) => heights.every(Number.isNaN))) return undefined;
    const { box, widths } = domainOf(snapshot);
    const [a, b] = reciprocalVectors(box);
    const signed = (k: number, side: number): number => (2 * k < side ? k : k - side);
    const frequencies = surfaces[0].map((_, at) =>
      norm(add(scale(a, signed(Math.floor(at / ny), nx)), scale(b, signed(at % ny, ny)))),
    );
    const step = Math.hypot(nx * norm(a), ny * norm(b)) / Math.max(1, nbins - 1);
    const binOf = binsOfValues(frequencies, { from: 0, to: step * nbins, bins: nbins });
    const [upper, lower] = surfaces.map((heights) =>
      meansIn(
        binOf,
        nbins,
        amplitudesOf(
          heights.map((height) => (height * widths[2]) / nz),
          nx,
          ny,
        ),
      ),
    );
    return { frequency: meansIn(binOf, nbins, frequencies), upper, lower };
  },
  table: ({ frequency, upper, lower }, _settings, { units: { length } }) =>
    withoutEmptyRows({
      title: "Spectrum of the surfaces",
      axes: 1,
      columns: [
        { name: "frequency", unit: length && `1/${length}`, values: frequency },
        { name: "upper", unit: length, values: upper },
        { name: "lower", unit: length, values: lower },
      ],
      plotted: ["upper", "lower"],
      notes: {},
    }),
});
