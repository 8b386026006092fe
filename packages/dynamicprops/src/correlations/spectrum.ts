import type { Snapshot } from "@simpipe/analysis";
import { Fourier, KernelPool, transformSize } from "@simpipe/compute";
import { RunError, velocitiesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import type { Curves } from "../correlation.ts";
import { declareCorrelation } from "../correlation.ts";
import { VELOCITY_OPTIONS } from "../motion/options.ts";
import { settleVelocities, velocities } from "../observables/motion.ts";
import { dotProduct, vectorFrom } from "../products.ts";
import { frequencyUnit } from "../units.ts";

/** √m v, so that every degree of freedom counts alike. Where a mass is unknown, all are taken to be equal. */
function weightedVelocities({ all, frame }: Snapshot, indices: Int32Array): Float64Array {
  const velocities = velocitiesOf(all, frame, indices);
  if (all.kinds.some(({ mass }) => Number.isNaN(mass))) return velocities;
  for (let n = 0; n < indices.length; n++) {
    const weight = Math.sqrt(all.kinds[all.kind[indices[n]]].mass);
    for (let axis = 0; axis < 3; axis++) velocities[3 * n + axis] *= weight;
  }
  return velocities;
}

/** S(ν) = 4 ∫₀ᵀ w(t) C(t)/C(0) cos(2πνt) dt with Hann's window w, so that S has unit area up to Nyquist's frequency. */
function spectrumTable({ means: [curve], interval, frames, units }: Curves): Table {
  if (!(curve[0] > 0)) throw new RunError("the selected objects do not move", "Check that the velocities were stored.");
  const lags = Math.min(curve.length, Math.floor(frames / 2) + 1);
  const size = transformSize(Math.max(2, lags));
  const windowed = new Float64Array(size);
  for (let lag = 0; lag < lags; lag++) {
    const value = ((curve[lag] || 0) / curve[0]) * Math.cos((Math.PI * lag) / (2 * lags)) ** 2;
    windowed[lag] = value;
    windowed[(size - lag) % size] = value;
  }
  const pool = new KernelPool(1);
  const transformed = new Fourier(pool).cosineSums(windowed);
  pool.close();
  const { name: unit, factor } = frequencyUnit(units);
  const frequency = Float64Array.from({ length: size / 2 + 1 }, (_, k) => (factor * k) / (size * interval));
  const density = frequency.map((_, k) => (2 * interval * transformed[k]) / factor);
  return {
    title: "Vibrational spectrum",
    axes: 1,
    columns: [
      { name: "frequency", unit, values: frequency },
      { name: "spectrum", label: "density of states", unit: `per ${unit}`, values: density },
    ],
    notes: { resolution: factor / (lags * interval) },
    figure: { noteUnits: { resolution: unit } },
  };
}

export const spectrum = declareCorrelation({
  name: "spectrum",
  summary: "Vibrational spectrum, from the mass-weighted velocity autocorrelation",
  group: "Spectra",
  definition:
    "The vibrational density of states: S(ν) = 4 ∫ w(t) C(t)/C(0) cos(2πνt) dt, where C is the autocorrelation of √m v and w is Hann's window. It has unit area.",
  example: "argon.ndjson --spectrum",
  options: { "from-positions": VELOCITY_OPTIONS["from-positions"] },
  settle: settleVelocities,
  recipe: ({ areSteps }) => ({
    observable: { ...velocities(areSteps), values: weightedVelocities },
    product: { channels: [dotProduct(vectorFrom(0))] },
  }),
  table: spectrumTable,
});
