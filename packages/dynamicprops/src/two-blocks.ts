import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { KernelPool } from "@simpipe/compute";
import { Fourier, transformSize } from "@simpipe/compute";
import { type Bundle, type Recipe, TransformedBlock } from "./block.ts";
import type { Cohort } from "./cohorts.ts";
import type { GroupSums } from "./sums.ts";

/** A block holds as many objects as fit this many values, so that it stays in the processor's cache. */
const BLOCK_VALUES = 1 << 17;
const SHORTEST_BLOCK = 4096;
export const LONGEST_BLOCK = 1 << 20;
/** Signals are looked for after this many frames of blocks. */
const FRAMES_BETWEEN_PAUSES = 1 << 20;

/** The longest block, a power of two, of which two fit into `bytes`. One longer than the longest lag gains nothing. */
export function blockFramesFor({ features }: Recipe, bytes: number, lags: number): number {
  // Two blocks of values, presence and squares, in whole quads; then the products, and the tables of every size.
  const seriesHeld = 2 * (features + 3 + 8) + 8 + 5;
  const fitting = 2 ** Math.floor(Math.log2(bytes / (seriesHeld * 2 * 8)));
  return Math.min(LONGEST_BLOCK, Math.max(SHORTEST_BLOCK, Math.min(fitting, transformSize(lags) / 2)));
}

/** Correlates within the first block, then against each later one, and then advances. */
export class TwoBlocks {
  private readonly fourier: Fourier;
  private readonly recipe: Recipe;
  private readonly blockFrames: number;
  private readonly earlier: TransformedBlock;
  private readonly later: TransformedBlock;
  private sincePause = 0;

  constructor(pool: KernelPool, recipe: Recipe, blockFrames: number) {
    this.fourier = new Fourier(pool);
    this.recipe = recipe;
    this.blockFrames = blockFrames;
    this.earlier = new TransformedBlock(this.fourier, recipe);
    this.later = new TransformedBlock(this.fourier, { ...recipe, expand: recipe.expandLater ?? recipe.expand });
  }

  async add({ tracks, span }: Cohort, sums: GroupSums): Promise<void> {
    const { features, channels } = this.recipe;
    const frames = Math.min(span, this.blockFrames);
    const atOnce = Math.max(1, Math.floor(BLOCK_VALUES / (features * transformSize(frames))));
    for (let first = 0; first < tracks.length; first += atOnce) {
      for (let channel = 0; channel < channels; channel++) {
        await this.addBundle({ tracks: tracks.slice(first, first + atOnce), channel, frames }, span, sums);
      }
    }
  }

  private async addBundle(bundle: Bundle, span: number, sums: GroupSums): Promise<void> {
    const { frames, tracks } = bundle;
    for (let start = 0; start < span; start += frames) {
      for (let offset = 0; start + offset < span && offset - frames + 1 < sums.pairs.length; offset += frames) {
        if (offset === 0) this.earlier.load(bundle, start);
        const isOwnPartner = offset === 0 && !this.recipe.expandLater;
        if (!isOwnPartner) this.later.load(bundle, start + offset);
        this.addPair(isOwnPartner ? this.earlier : this.later, bundle, offset, sums);
        this.sincePause += frames * tracks.length;
        if (this.sincePause < FRAMES_BETWEEN_PAUSES) continue;
        this.sincePause = 0;
        await yieldToEvents();
      }
    }
  }

  /** With presence m, a displacement is |a − b|² m m′ = a² m′ + m b² − 2 a·b. */
  private addPair(
    later: TransformedBlock,
    { channel, tracks }: Bundle,
    offset: number,
    { pairs, totals }: GroupSums,
  ): void {
    const { fourier, earlier } = this;
    const { displacement } = this.recipe;
    if (channel === 0) fourier.addProducts(earlier.presence, later.presence, tracks.length, pairs, offset);
    fourier.addProducts(earlier.values, later.values, displacement ? -2 : 1, totals[channel], offset);
    if (!displacement) return;
    fourier.addProducts(earlier.squares, later.presence, 1, totals[channel], offset);
    fourier.addProducts(earlier.presence, later.squares, 1, totals[channel], offset);
  }
}
