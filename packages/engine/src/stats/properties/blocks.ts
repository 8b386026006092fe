// Sums over consecutive stretches of a run, in memory that does not grow with it.
import { mean, sum } from "@simpipe/core";

/** When there would be more, neighbours join. */
const MOST_BLOCKS = 512;

export function addUp(blocks: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(Math.max(0, ...blocks.map(({ length }) => length)));
  for (const block of blocks) for (let k = 0; k < block.length; k++) total[k] += block[k];
  return total;
}

export class Blocks {
  /** Rows in each. */
  length = 1;
  sums: Float64Array[] = [];

  /** Before anything is added for this row. */
  reach(row: number): void {
    if (row < MOST_BLOCKS * this.length) return;
    const { sums } = this;
    this.sums = Array.from({ length: Math.ceil(sums.length / 2) }, (_, k) => addUp(sums.slice(2 * k, 2 * k + 2)));
    this.length *= 2;
  }

  /** The sums of the block that holds `row`, at least `size` of them. */
  at(row: number, size: number): Float64Array {
    const block = Math.floor(row / this.length);
    while (this.sums.length <= block) this.sums.push(new Float64Array(size));
    if (this.sums[block].length < size) this.sums[block] = addUp([this.sums[block], new Float64Array(size)]);
    return this.sums[block];
  }
}

/** The sums of all blocks, and those of all but each of `groups` consecutive groups of them. */
export function resampled(
  blocks: readonly Float64Array[],
  groups: number,
): { readonly whole: Float64Array; readonly replicas: Float64Array[] } {
  const count = Math.min(groups, blocks.length);
  const edge = (group: number): number => Math.round((group * blocks.length) / count);
  const parts = Array.from({ length: count }, (_, group) => addUp(blocks.slice(edge(group), edge(group + 1))));
  return { whole: addUp(parts), replicas: parts.map((_, group) => addUp(parts.toSpliced(group, 1))) };
}

/** The jackknife's standard error, from the estimates that each leave one group out: √((n − 1)/n Σ (x − x̄)²). */
export function jackknifeError(estimates: readonly number[]): number {
  const centre = mean(estimates);
  return Math.sqrt((1 - 1 / estimates.length) * sum(estimates.map((estimate) => (estimate - centre) ** 2)));
}
