// Sums over every pair of times, for a product that is no scalar product.
import type { DirectProduct } from "../recipe.ts";
import type { Run } from "../store/track.ts";
import { endOf, forEachFrame, type Pairing } from "./pairings.ts";
import type { GroupSums } from "./sums.ts";

function maskOfFrames(runs: readonly Run[], start: number, span: number): Uint8Array {
  const mask = new Uint8Array(span);
  for (const { firstFrame, length } of runs) mask.fill(1, firstFrame - start, firstFrame - start + length);
  return mask;
}

/** Adds to `sums`, which has a row for each of `lags`, as it is stepped through. */
export function* addDirectly(
  { life, earlier, later }: Pairing,
  { product, stride, lags }: { product: DirectProduct; stride: number; lags: readonly number[] },
  { pairs, totals }: GroupSums,
): Generator<void> {
  const start = life[0].firstFrame;
  const span = endOf(life) - start;
  const history = new Float64Array(stride * span);
  forEachFrame(life, stride, (values, at, frame) => {
    for (let place = 0; place < stride; place++) history[stride * (frame - start) + place] = values[at + place];
  });
  const isOrigin = maskOfFrames(earlier, start, span);
  const isEnd = maskOfFrames(later, start, span);
  const sums = new Float64Array(product.curves);
  for (let row = 0; row < lags.length && lags[row] < span; row++) {
    const lag = lags[row];
    let count = 0;
    sums.fill(0);
    for (let origin = 0; origin + lag < span; origin++) {
      if (!isOrigin[origin] || !isEnd[origin + lag]) continue;
      product.add(history, stride * origin, stride * (origin + lag), sums);
      count += 1;
    }
    pairs[row] += count;
    for (let curve = 0; curve < sums.length; curve++) totals[curve][row] += sums[curve];
    if (row % 64 === 0) yield;
  }
}
