import { centreOf } from "@simpipe/analysis";
import { sum } from "@simpipe/core";

/** The positions less their weighted mean. */
export function centred(positions: Float64Array, weights: Float64Array): Float64Array {
  const centre = centreOf(positions, weights);
  return positions.map((value, k) => value - centre[k % 3]);
}

/** The weighted mean of aₙ ⊗ bₙ, by rows. */
export function meanOuterProduct(a: Float64Array, b: Float64Array, weights: Float64Array): number[] {
  const totals = new Array<number>(9).fill(0);
  for (let n = 0; n < weights.length; n++) {
    for (let row = 0; row < 3; row++) {
      const weighted = weights[n] * a[3 * n + row];
      for (let column = 0; column < 3; column++) totals[3 * row + column] += weighted * b[3 * n + column];
    }
  }
  const total = sum(weights);
  return totals.map((each) => each / total);
}

/** The weighted mean of |aₙ|². */
export function meanSquare(a: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += weights[Math.floor(k / 3)] * a[k] ** 2;
  return total / sum(weights);
}
