// From the tracks of a batch to their sums. Every thread has one of these.
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { curveCount, type Recipe } from "../recipe.ts";
import type { Track } from "../store/track.ts";
import { cohortsOf } from "./cohorts.ts";
import { addDirectly } from "./direct.ts";
import { type Pairing, type PairingRules, pairingsOf } from "./pairings.ts";
import { emptySums, type GroupSums } from "./sums.ts";
import { blockFramesFor, TwoBlocks } from "./two-blocks.ts";

/** Signals are looked for this often. */
const MS_BETWEEN_PAUSES = 50;

/** What is known once the whole trajectory is read. */
export interface Timing extends PairingRules {
  readonly frames: number;
  /** How many lags there are. */
  readonly rows: number;
  /** In frames. Absent: 0, 1, 2 and so on. */
  readonly lags?: readonly number[];
  /** For the two blocks of one thread. */
  readonly bytes: number;
  readonly blockFrames?: number;
}

/** The sums of one group in one bin. */
export interface Contribution extends GroupSums {
  readonly group: number;
  readonly bin: number;
}

/** For each lag, how many of the origins are at least that far from the end of the trajectory. */
function countOrigins(pairings: readonly Pairing[], frames: number, pairs: Float64Array): void {
  pairs.fill(0);
  for (const { firstFrame, length } of pairings.flatMap(({ earlier }) => earlier)) {
    for (let k = 0; k < length; k++) pairs[Math.min(pairs.length - 1, frames - 1 - firstFrame - k)] += 1;
  }
  for (let lag = pairs.length - 2; lag >= 0; lag--) pairs[lag] += pairs[lag + 1];
}

export class Correlator {
  private readonly recipe: Recipe;
  private readonly timing: Timing;
  private blocks: TwoBlocks | undefined;

  constructor(recipe: Recipe, timing: Timing) {
    this.recipe = recipe;
    this.timing = timing;
  }

  async sum(batch: readonly Track[]): Promise<Contribution[]> {
    const { recipe, timing } = this;
    const alike = new Map<string, Pairing[]>();
    for (const pairing of batch.flatMap((track) => [...pairingsOf(track, timing)])) {
      const key = `${pairing.group} ${pairing.bin}`;
      if (!alike.has(key)) alike.set(key, []);
      alike.get(key)?.push(pairing);
    }
    const contributions: Contribution[] = [];
    let lastPause = performance.now();
    for (const pairings of alike.values()) {
      const sums = emptySums(curveCount(recipe.product), timing.rows);
      for (const _ of this.add(pairings, sums)) {
        if (performance.now() - lastPause < MS_BETWEEN_PAUSES) continue;
        await yieldToEvents();
        lastPause = performance.now();
      }
      if (recipe.isSurvival) countOrigins(pairings, timing.frames, sums.pairs);
      contributions.push({ group: pairings[0].group, bin: pairings[0].bin, ...sums });
    }
    return contributions;
  }

  private *add(pairings: readonly Pairing[], sums: GroupSums): Generator<void> {
    const { product } = this.recipe;
    const { stride, rows, bytes, blockFrames, lags } = this.timing;
    if ("channels" in product) {
      this.blocks ??= new TwoBlocks(product, stride, blockFrames ?? blockFramesFor(product, bytes, rows));
      for (const cohort of cohortsOf(pairings)) yield* this.blocks.add(cohort, sums);
      return;
    }
    const fitting = Math.max(1, Math.floor(bytes / (2 * stride * Float64Array.BYTES_PER_ELEMENT)));
    const job = { product, stride, lags: lags ?? [...sums.pairs.keys()], blockFrames: blockFrames ?? fitting };
    for (const pairing of pairings) yield* addDirectly(pairing, job, sums);
  }
}
