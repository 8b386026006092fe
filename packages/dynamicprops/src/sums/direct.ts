// Sums over every pair of times, for a product that is no scalar product.
import type { DirectProduct } from "../recipe.ts";
import type { Run } from "../store/track.ts";
import { endOf, forEachFrame, type Pairing } from "./pairings.ts";
import type { GroupSums } from "./sums.ts";

/** About so many values are summed between two looks for a signal. */
const VALUES_BETWEEN_PAUSES = 1 << 14;

export interface DirectJob {
  readonly product: DirectProduct;
  readonly stride: number;
  /** Rising. */
  readonly lags: readonly number[];
  /** Two blocks of so many frames are held at once. */
  readonly blockFrames: number;
}

/** Copies the frames from `start` on into `block`, and marks those that `runs` has. */
function loadBlock(runs: readonly Run[], start: number, stride: number, block: Float64Array): Uint8Array {
  const isPresent = new Uint8Array(block.length / stride);
  for (const run of runs) {
    const firstFrame = Math.max(run.firstFrame, start);
    const length = Math.min(run.firstFrame + run.length, start + isPresent.length) - firstFrame;
    if (length <= 0) continue;
    const part = { ...run, firstFrame, length, at: run.at + stride * (firstFrame - run.firstFrame) };
    forEachFrame([part], stride, (values, at, frame) => {
      for (let place = 0; place < stride; place++) block[stride * (frame - start) + place] = values[at + place];
      isPresent[frame - start] = 1;
    });
  }
  return isPresent;
}

/** Adds to `sums`, which has a row for each of `lags`, as it is stepped through. */
export function* addDirectly(
  { life, earlier, later }: Pairing,
  { product, stride, lags, blockFrames }: DirectJob,
  { pairs, totals }: GroupSums,
): Generator<void> {
  const end = endOf(life);
  const frames = Math.min(blockFrames, end - life[0].firstFrame);
  // The block of origins, and then one of ends.
  const values = new Float64Array(2 * stride * frames);
  const sums = new Float64Array(product.curves);
  let work = 0;
  for (let start = life[0].firstFrame; start < end; start += frames) {
    const isOrigin = loadBlock(earlier, start, stride, values.subarray(0, stride * frames));
    let firstRow = 0;
    for (let offset = 0; start + offset < end; offset += frames) {
      // These two blocks have the lags within `frames` of their offset.
      while (lags[firstRow] <= offset - frames) firstRow += 1;
      if (!(lags[firstRow] < offset + frames)) continue;
      const isEnd = loadBlock(later, start + offset, stride, values.subarray(stride * frames));
      for (let row = firstRow; lags[row] < offset + frames; row++) {
        const shift = lags[row] - offset;
        let count = 0;
        sums.fill(0);
        for (let origin = Math.max(0, -shift); origin < Math.min(frames, frames - shift); origin++) {
          if (!isOrigin[origin] || !isEnd[origin + shift]) continue;
          product.add(values, stride * origin, stride * (frames + origin + shift), sums);
          count += 1;
        }
        pairs[row] += count;
        for (let curve = 0; curve < sums.length; curve++) totals[curve][row] += sums[curve];
        work += stride * count;
        if (work < VALUES_BETWEEN_PAUSES) continue;
        work = 0;
        yield;
      }
    }
  }
  yield;
}
