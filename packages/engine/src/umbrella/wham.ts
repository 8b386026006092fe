// The weighted histogram analysis method (Kumar et al. 1992). On bins much narrower than a window it is MBAR (Shirts and
// Chodera 2008). The windows' free energies f minimise the convex Σ_bins H ln(Σ_k N_k exp(f_k − u_k)) − Σ_k N_k f_k.
import { sum } from "@simpipe/core";
import { Matrix, solve } from "ml-matrix";

export interface Histograms {
  /** N: the samples of each window. */
  readonly sizes: readonly number[];
  /** H: the samples of all windows in each bin. */
  readonly counts: Float64Array;
  /** u: each window's bias in each bin, in kT. */
  readonly biases: readonly Float64Array[];
}

export interface Solution {
  /** f, in kT. */
  readonly freeEnergies: readonly number[];
  /** ln of each bin's probability without any bias, up to a constant. */
  readonly logWeights: Float64Array;
  /** How many samples two windows have in common: Σ_bins H p_j p_k, where p is the chance that a sample is a window's. */
  readonly shared: readonly Float64Array[];
}

interface Trial extends Solution {
  readonly objective: number;
  readonly gradient: readonly number[];
}

/** A window's chance below this leaves no trace in the second derivatives. */
const NEGLIGIBLE = 1e-12;
/** Of a window's expected samples, relative to its own. */
const TOLERANCE = 1e-7;
const MOST_STEPS = 500;

function trialAt({ sizes, counts, biases }: Histograms, freeEnergies: readonly number[]): Trial {
  const offsets = sizes.map((size, k) => Math.log(size) + freeEnergies[k]);
  const gradient = sizes.map((size) => -size);
  const shared = sizes.map(() => new Float64Array(sizes.length));
  const logWeights = new Float64Array(counts.length).fill(-Infinity);
  let objective = -sum(sizes.map((size, k) => size * freeEnergies[k]));
  for (const [bin, count] of counts.entries()) {
    if (count === 0) continue;
    const exponents = offsets.map((offset, k) => offset - biases[k][bin]);
    const top = Math.max(...exponents);
    const terms = exponents.map((exponent) => Math.exp(exponent - top));
    const total = sum(terms);
    objective += count * (top + Math.log(total));
    logWeights[bin] = Math.log(count) - top - Math.log(total);
    const present = [...terms.keys()].filter((k) => terms[k] > NEGLIGIBLE);
    for (const j of present) {
      gradient[j] += (count * terms[j]) / total;
      for (const k of present) shared[j][k] += (count * terms[j] * terms[k]) / total ** 2;
    }
  }
  return { freeEnergies, logWeights, shared, objective, gradient };
}

/** Newton's step. `damping` shortens it, and also fixes the constant that all f may share. */
function stepFrom({ gradient, shared }: Trial, sizes: readonly number[], damping: number): number[] {
  const curvature = shared.map((row, j) =>
    [...row].map((value, k) => (j === k ? sum(row) + damping * sizes[j] : 0) - value),
  );
  return solve(new Matrix(curvature), Matrix.columnVector(gradient)).to1DArray();
}

/** Undefined if it does not converge. */
export function solveWindows(histograms: Histograms, start?: readonly number[]): Solution | undefined {
  const { sizes } = histograms;
  let best = trialAt(histograms, start ?? sizes.map(() => 0));
  let damping = start ? 1e-6 : 1e-2;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    if (best.gradient.every((slope, k) => Math.abs(slope) < TOLERANCE * sizes[k])) return best;
    const step = stepFrom(best, sizes, damping);
    const trial = trialAt(
      histograms,
      best.freeEnergies.map((f, k) => f - step[k]),
    );
    const isBetter = trial.objective <= best.objective + 1e-13 * Math.abs(best.objective);
    if (isBetter) best = trial;
    damping = isBetter ? Math.max(1e-10, damping / 10) : damping * 10;
  }
  return undefined;
}
