// How the work is shared. Each thread of each rank owns a strip of the free nodes, and holds every link that touches
// them. A link between two strips is held by both and evolves alike in both, so forces never have to be sent.

import type { Communicator } from "@simpipe/compute";
import { filterIndices } from "@simpipe/core";
import { FREE, type Links, type Specimen } from "./network.ts";

/** Nodes go by their slot in the kernels' arrays: the free ones along the specimen's longer side, then the clamped. */
export interface NodeLayout {
  readonly nodeOfSlot: Int32Array;
  readonly slotOfNode: Int32Array;
  readonly freeCount: number;
  /** The first slot of each rank, and then `freeCount`. */
  readonly rankStarts: readonly number[];
  /** For each rank, its slots that are linked to another rank's. */
  readonly borders: readonly Int32Array[];
  /** For each thread of this rank. */
  readonly strips: readonly Strip[];
}

export interface Strip {
  readonly firstSlot: number;
  readonly endSlot: number;
  /** Indices of links, in an order that does not depend on the strips, so that neither does a node's sum of forces. */
  readonly links: readonly number[];
  /** For each of them, whether this strip is the one that reports it. */
  readonly isHome: readonly boolean[];
}

function slotOrder({ roles, start, width, height }: Specimen): { nodeOfSlot: Int32Array; freeCount: number } {
  const axis = width >= height ? 0 : 1;
  const free = filterIndices(roles.length, (node) => roles[node] === FREE);
  free.sort((a, b) => start[2 * a + axis] - start[2 * b + axis] || a - b);
  const nodeOfSlot = new Int32Array(roles.length);
  nodeOfSlot.set(free);
  nodeOfSlot.set(
    filterIndices(roles.length, (node) => roles[node] !== FREE),
    free.length,
  );
  return { nodeOfSlot, freeCount: free.length };
}

/** Links by their lower slot, so that a pass over them walks through memory in order. */
function linkOrder(slots: Int32Array): Float64Array {
  const count = slots.length / 2;
  const keys = new Float64Array(count).map((_, link) => Math.min(slots[2 * link], slots[2 * link + 1]) * count + link);
  return keys.sort().map((key) => key % count);
}

export function layOut(specimen: Specimen, links: Links, { rank, size }: Communicator, threads: number): NodeLayout {
  const { nodeOfSlot, freeCount } = slotOrder(specimen);
  const slotOfNode = new Int32Array(nodeOfSlot.length);
  for (let slot = 0; slot < nodeOfSlot.length; slot++) slotOfNode[nodeOfSlot[slot]] = slot;
  const stripStart = (strip: number): number => Math.floor((freeCount * strip) / (size * threads));
  const stripOfSlot = new Int32Array(nodeOfSlot.length);
  for (let strip = 0; strip < size * threads; strip++)
    stripOfSlot.fill(strip, stripStart(strip), stripStart(strip + 1));

  const strips = Array.from({ length: threads }, (_, thread) => {
    const strip = rank * threads + thread;
    return {
      firstSlot: stripStart(strip),
      endSlot: stripStart(strip + 1),
      links: [] as number[],
      isHome: [] as boolean[],
    };
  });
  const hold = (strip: number, link: number, isHome: boolean): void => {
    const own = strips[strip - rank * threads];
    own?.links.push(link);
    own?.isHome.push(isHome);
  };
  const slots = links.ends.map((node) => slotOfNode[node]);
  const isBorder = new Uint8Array(freeCount);
  for (const link of linkOrder(slots)) {
    const lower = Math.min(slots[2 * link], slots[2 * link + 1]);
    const upper = Math.max(slots[2 * link], slots[2 * link + 1]);
    // A link between two clamped nodes falls to strip 0.
    const [home, other] = [stripOfSlot[lower], stripOfSlot[upper]];
    hold(home, link, true);
    if (upper >= freeCount || other === home) continue;
    hold(other, link, false);
    if (Math.floor(home / threads) !== Math.floor(other / threads)) isBorder[lower] = isBorder[upper] = 1;
  }

  const rankStarts = Array.from({ length: size + 1 }, (_, r) => stripStart(r * threads));
  const border = filterIndices(freeCount, (slot) => isBorder[slot] === 1);
  const borders = rankStarts.slice(1).map((end, r) => border.filter((slot) => slot >= rankStarts[r] && slot < end));
  return { nodeOfSlot, slotOfNode, freeCount, rankStarts, borders, strips };
}
