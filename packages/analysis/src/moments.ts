import { outerProductSum, sum } from "@simpipe/core";

/** The weighted mean of aₙ ⊗ bₙ, by rows. */
export function meanOuterProduct(a: Float64Array, b: Float64Array, weights: Float64Array): number[] {
  const total = sum(weights);
  return outerProductSum(a, b, weights).map((each) => each / total);
}

/** The weighted mean of |aₙ|². */
export function meanSquare(a: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += weights[Math.floor(k / 3)] * a[k] ** 2;
  return total / sum(weights);
}
