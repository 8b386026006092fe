// The links that one rank holds, as the kernels read them, and the way back to the whole network's.

import type { Communicator, Heap } from "@simpipe/compute";
import { filterIndices } from "@simpipe/core";
import type { NodeLayout } from "./layout.ts";
import { type Links, type Specimen, selectLinks, TOP } from "./network.ts";

/** As in kernels/damage.as.ts. */
const HOME = 1;
const FIRST_ON_PLATE = 2;
const SECOND_ON_PLATE = 4;

/** Nodes from one thread's spare slot to the next: a cache line. */
export const SPARE_STRIDE = 4;

/** The arrays that change, under their names in `Links`. */
const EVOLVING = ["contour", "damage", "bonds", "bondDamage"] as const;

export interface HeldLinks extends Record<(typeof EVOLVING)[number], Float64Array> {
  /** For each thread: its first node, the node after its last, and the same for its links. */
  readonly strips: Int32Array;
  /** Each held link's index in the network. */
  readonly source: Int32Array;
  readonly ends: Int32Array;
  /** The ends again, with the thread's spare slot in place of a node that it does not own. */
  readonly targets: Int32Array;
  /** Added to x of the second end: the period, or 0. */
  readonly shift: Float64Array;
  readonly flags: Uint8Array;
  /** 0 marks a broken link, and the padding that makes each thread's count even. */
  readonly inverseContour: Float64Array;
}

function allocate(heap: Heap, threads: number, count: number): HeldLinks {
  return {
    strips: heap.i32(4 * threads),
    source: new Int32Array(count),
    ends: heap.i32(2 * count),
    targets: heap.i32(2 * count),
    shift: heap.f64(count),
    flags: heap.u8(count),
    inverseContour: heap.f64(count),
    contour: heap.f64(count),
    damage: heap.f64(count),
    bonds: heap.f64(count),
    bondDamage: heap.f64(count),
  };
}

function homeFlags({ roles }: Specimen, { ends }: Links, link: number): number {
  const first = roles[ends[2 * link]] === TOP;
  const second = roles[ends[2 * link + 1]] === TOP;
  return HOME | (first === second ? 0 : first ? FIRST_ON_PLATE : SECOND_ON_PLATE);
}

export function holdLinks(heap: Heap, specimen: Specimen, links: Links, { strips, slotOfNode }: NodeLayout): HeldLinks {
  const counts = strips.map((strip) => 2 * Math.ceil(strip.links.length / 2));
  const held = allocate(
    heap,
    strips.length,
    counts.reduce((a, b) => a + b),
  );
  let first = 0;
  for (const [thread, { firstSlot, endSlot, links: chosen, isHome }] of strips.entries()) {
    held.strips.set([firstSlot, endSlot, first, first + counts[thread]], 4 * thread);
    held.targets.fill(slotOfNode.length + SPARE_STRIDE * (thread + 1), 2 * first, 2 * (first + counts[thread]));
    for (let i = 0, at = first; i < chosen.length; i++, at++) {
      const link = chosen[i];
      for (let end = 0; end < 2; end++) {
        const slot = slotOfNode[links.ends[2 * link + end]];
        held.ends[2 * at + end] = slot;
        if (slot >= firstSlot && slot < endSlot) held.targets[2 * at + end] = slot;
      }
      held.source[at] = link;
      held.shift[at] = links.image[link] * specimen.period;
      held.flags[at] = isHome[i] ? homeFlags(specimen, links, link) : 0;
      held.inverseContour[at] = 1 / links.contour[link];
    }
    for (const name of EVOLVING) {
      const from = links[name];
      const to = held[name];
      for (let i = 0; i < chosen.length; i++) to[first + i] = from[chosen[i]];
    }
    first += counts[thread];
  }
  return held;
}

/** What has become of `original`, on every rank. Only a link's home gives a value, so the sums are exact. */
export function collectLinks(held: HeldLinks, original: Links, world: Communicator): Links {
  const count = original.contour.length;
  const reported = filterIndices(held.source.length, (at) => held.flags[at] !== 0 && held.inverseContour[at] !== 0);
  const [contour, damage, bonds, bondDamage] = EVOLVING.map((name) => {
    const from = held[name];
    const all = new Float64Array(count);
    for (let i = 0; i < reported.length; i++) all[held.source[reported[i]]] = from[reported[i]];
    world.sum(all);
    return all;
  });
  const intact = filterIndices(count, (link) => contour[link] > 0);
  return selectLinks({ ...original, contour, damage, bonds: new Uint8Array(bonds), bondDamage }, intact);
}
