import { Fourier, KernelPool, transformSize } from "@simpipe/compute";
import type { ScalarProducts } from "../recipe.ts";
import { type Bundle, TransformedBlock } from "./block.ts";
import type { Cohort } from "./cohorts.ts";
import { forEachFrame, type Pairing } from "./pairings.ts";
import type { GroupSums } from "./sums.ts";

/** A block holds as many objects as fit this many values, so that it stays in the processor's cache. */
const BLOCK_VALUES = 1 << 17;
const SHORTEST_BLOCK = 4096;
export const LONGEST_BLOCK = 1 << 20;

/** The longest block, a power of two, of which two fit into `bytes`. One longer than the longest lag gains nothing. */
export function blockFramesFor({ channels }: ScalarProducts, bytes: number, lags: number): number {
  const features = Math.max(...channels.map((channel) => channel.features));
  // Two blocks of values, presence and squares, in whole quads; then the products, and the tables of every size.
  const seriesHeld = 2 * (features + 3 + 8) + 8 + 5;
  const fitting = 2 ** Math.floor(Math.log2(bytes / (seriesHeld * 2 * 8)));
  return Math.min(LONGEST_BLOCK, Math.max(SHORTEST_BLOCK, Math.min(fitting, transformSize(lags) / 2)));
}

/** What is subtracted from an object's values. */
function referenceOf({ life }: Pairing, { relative = 0, isCentred }: ScalarProducts, stride: number): Float64Array {
  const totals = new Float64Array(stride);
  if (!isCentred) {
    const { segment, at } = life[0];
    const first = segment.locate(at, stride);
    for (let place = 0; place < relative; place++) totals[place] = segment.values[first + place];
    return totals;
  }
  let frames = 0;
  forEachFrame(life, stride, (values, at) => {
    for (let place = 0; place < relative; place++) totals[place] += values[at + place];
    frames += 1;
  });
  return totals.map((total) => total / frames);
}

/** Correlates within the first block, then against each later one, and then advances. */
export class TwoBlocks {
  private readonly fourier = new Fourier(new KernelPool(1));
  private readonly product: ScalarProducts;
  private readonly stride: number;
  private readonly blockFrames: number;
  private readonly earlier: TransformedBlock;
  private readonly later: TransformedBlock;

  constructor(product: ScalarProducts, stride: number, blockFrames: number) {
    this.product = product;
    this.stride = stride;
    this.blockFrames = blockFrames;
    this.earlier = new TransformedBlock(this.fourier, "earlier", stride);
    this.later = new TransformedBlock(this.fourier, "later", stride);
  }

  /** Adds to `sums` as it is stepped through. */
  *add(cohort: Cohort, sums: GroupSums): Generator<void> {
    const { product, stride } = this;
    const frames = Math.min(cohort.span, this.blockFrames);
    const features = Math.max(...product.channels.map((channel) => channel.features));
    const atOnce = Math.max(1, Math.floor(BLOCK_VALUES / (features * transformSize(frames))));
    for (let first = 0; first < cohort.pairings.length; first += atOnce) {
      const pairings = cohort.pairings.slice(first, first + atOnce);
      const references = pairings.map((pairing) => referenceOf(pairing, product, stride));
      for (const [index, channel] of product.channels.entries()) {
        const pairs = index === 0 ? sums.pairs : undefined;
        yield* this.addBundle({ pairings, references, channel, frames }, cohort, sums.totals[index], pairs);
      }
    }
  }

  /** With presence m, a displacement is |a − b|² m m′ = a² m′ + m b² − 2 a·b. */
  private *addBundle(bundle: Bundle, cohort: Cohort, total: Float64Array, pairs?: Float64Array): Generator<void> {
    const { fourier, earlier } = this;
    const { frames, pairings, channel } = bundle;
    const { span, isSymmetric } = cohort;
    for (let start = 0; start < span; start += frames) {
      earlier.load(bundle, start);
      if (earlier.isEmpty) continue;
      for (let offset = 0; start + offset < span && offset - frames + 1 < total.length; offset += frames) {
        const later = offset === 0 && isSymmetric && !channel.later ? earlier : this.later;
        if (later !== earlier) later.load(bundle, start + offset);
        if (later.isEmpty) continue;
        if (pairs) fourier.addProducts(earlier.presence, later.presence, pairings.length, pairs, offset);
        fourier.addProducts(earlier.values, later.values, channel.isDisplacement ? -2 : 1, total, offset);
        if (channel.isDisplacement) {
          fourier.addProducts(earlier.squares, later.presence, 1, total, offset);
          fourier.addProducts(earlier.presence, later.squares, 1, total, offset);
        }
        yield;
      }
    }
  }
}
