// The tables of md-rattle.kernel.as.ts. A row holds two constraints, one in each lane, and a block up to three rows.
import { offsetsOf, type System } from "../system/system.ts";
import type { Link } from "./clusters.ts";

/** A row's values, each in both lanes. It starts with three vectors that the kernel keeps. */
export const Field = {
  /** With each constraint of its block, the sum of ±1/m over the atoms that they share. */
  coupling: 9,
  lengthSquared: 12,
  /** 1 where a lane has no constraint. It then has an atom of the same block at both ends. */
  isFiller: 13,
  /** What a projection is to make of r · Δu. */
  target: 14,
  /** The multiple of the bond vector that the last relaxation applied. */
  multiplier: 15,
  inverseMass: 16,
} as const;
const ROW = 2 * 18;
const BLOCK = 3;
/** A cluster with more constraints than this is shared among the threads. */
const LARGEST_SMALL_CLUSTER = 300;

/** A cluster of one of this rank's molecules. */
interface Cluster {
  readonly links: readonly Link[];
  readonly molecule: number;
  /** The index of the molecule's first object. */
  readonly base: number;
  /** The index of its first link, counted through all clusters. */
  readonly first: number;
}

/** Up to three of a cluster's links, from `start` on. */
interface Block {
  readonly cluster: Cluster;
  readonly start: number;
}

type Twin = readonly [Block, Block | undefined];

export interface Layout {
  readonly clusters: readonly Cluster[];
  /** The first row of each two blocks, and one more entry for the end. */
  readonly blocks: Int32Array;
  /** For each row, the two objects of each lane. */
  readonly pairs: Int32Array;
  readonly rows: Float64Array;
  /** The first block of each two small clusters, and one more entry for the end. */
  readonly smallStarts: Int32Array;
  /** The blocks of the large clusters, in runs within which no two share an atom. */
  readonly colours: readonly { readonly first: number; readonly count: number }[];
  /** For each link: where its row starts, plus its lane. Its value of a field is at slot + 2 × field. */
  readonly slots: Int32Array;
}

function linksOf({ cluster, start }: Block): readonly Link[] {
  return cluster.links.slice(start, start + BLOCK);
}

function blocksOf(cluster: Cluster): Block[] {
  return Array.from({ length: Math.ceil(cluster.links.length / BLOCK) }, (_, n) => ({ cluster, start: BLOCK * n }));
}

/** Each cluster with the next that has as many links. */
function pairedClusters(clusters: readonly Cluster[]): Twin[][] {
  const couples: Cluster[][] = [];
  const single = new Map<number, Cluster[]>();
  for (const cluster of clusters) {
    const waiting = single.get(cluster.links.length);
    if (waiting) {
      waiting.push(cluster);
      single.delete(cluster.links.length);
    } else {
      couples.push([cluster]);
      single.set(cluster.links.length, couples[couples.length - 1]);
    }
  }
  return couples.map(([a, b]) => blocksOf(a).map((block) => [block, b && { cluster: b, start: block.start }]));
}

/** Each block takes the first colour that none of its atoms has yet. */
function colouredBlocks(clusters: readonly Cluster[]): Twin[][] {
  const colours: { blocks: Block[]; atoms: Set<number> }[] = [];
  for (const block of clusters.flatMap(blocksOf)) {
    const atoms = linksOf(block).flatMap(({ from, to }) => [block.cluster.base + from, block.cluster.base + to]);
    const isFree = (colour: (typeof colours)[number]): boolean => !atoms.some((atom) => colour.atoms.has(atom));
    if (!colours.some(isFree)) colours.push({ blocks: [], atoms: new Set() });
    const colour = colours[colours.findIndex(isFree)];
    colour.blocks.push(block);
    for (const atom of atoms) colour.atoms.add(atom);
  }
  return colours.map(({ blocks }) =>
    Array.from({ length: Math.ceil(blocks.length / 2) }, (_, n) => [blocks[2 * n], blocks[2 * n + 1]]),
  );
}

function ownClusters({ molecules }: System, byTemplate: readonly (readonly (readonly Link[])[])[]): Cluster[] {
  const clusters: Cluster[] = [];
  let first = 0;
  for (const [molecule, template] of molecules.template.entries()) {
    for (const links of byTemplate[template]) {
      clusters.push({ links, molecule, base: molecules.firstObject[molecule], first });
      first += links.length;
    }
  }
  return clusters;
}

function fillLane(
  { pairs, rows, slots }: Layout,
  twin: Twin,
  lane: number,
  span: readonly number[],
  inverseMass: Float64Array,
): void {
  const block = twin[lane];
  const links = block ? linksOf(block) : [];
  const { cluster, start } = block ?? twin[0];
  const { base } = cluster;
  for (let row = span[0]; row < span[1]; row++) {
    const slot = ROW * row + lane;
    const link = links[row - span[0]];
    const { from, to } = link ?? { from: cluster.links[start].from, to: cluster.links[start].from };
    pairs[4 * row + 2 * lane] = base + from;
    pairs[4 * row + 2 * lane + 1] = base + to;
    if (!link) {
      rows[slot + 2 * Field.isFiller] = 1;
      continue;
    }
    slots[cluster.first + start + row - span[0]] = slot;
    rows[slot + 2 * Field.lengthSquared] = link.definition.distance ** 2;
    rows[slot + 2 * Field.inverseMass] = inverseMass[base + from];
    rows[slot + 2 * (Field.inverseMass + 1)] = inverseMass[base + to];
    for (const [n, other] of links.entries()) {
      const pull = (end: number): number =>
        (Number(end === other.from) - Number(end === other.to)) * inverseMass[base + end];
      rows[slot + 2 * (Field.coupling + n)] = pull(from) - pull(to);
    }
  }
}

/** `byTemplate` has each template's clusters. */
export function layOut(
  system: System,
  byTemplate: readonly (readonly (readonly Link[])[])[],
  inverseMass: Float64Array,
): Layout {
  const { heap } = system.pool;
  const clusters = ownClusters(system, byTemplate);
  const small = pairedClusters(clusters.filter(({ links }) => links.length <= LARGEST_SMALL_CLUSTER));
  const large = colouredBlocks(clusters.filter(({ links }) => links.length > LARGEST_SMALL_CLUSTER));
  const runs = [...small, ...large];
  const runStarts = offsetsOf(runs.map(({ length }) => length));
  const twins = runs.flat();
  const firstRows = offsetsOf(twins.map(([a, b = a]) => Math.max(linksOf(a).length, linksOf(b).length)));
  const layout = {
    clusters,
    blocks: heap.copyI32(firstRows),
    pairs: heap.i32(4 * firstRows[twins.length]),
    rows: heap.f64(ROW * firstRows[twins.length]),
    smallStarts: heap.copyI32(runStarts.slice(0, small.length + 1)),
    colours: large.map(({ length }, k) => ({ first: runStarts[small.length + k], count: length })),
    slots: new Int32Array(clusters.reduce((total, { links }) => total + links.length, 0)),
  };
  for (const [n, twin] of twins.entries()) {
    for (const lane of [0, 1]) fillLane(layout, twin, lane, firstRows.slice(n, n + 2), inverseMass);
  }
  return layout;
}

/** Of the large clusters' constraints, the one that was corrected the most: its index in `pairs`. */
export function mostStrained({ blocks, rows, colours }: Layout): number {
  let worst = 0;
  let largest = -1;
  for (let row = blocks[colours[0].first]; row < blocks[blocks.length - 1]; row++) {
    for (const lane of [0, 1]) {
      const size = Math.abs(rows[ROW * row + lane + 2 * Field.multiplier]);
      if (size > largest) [worst, largest] = [4 * row + 2 * lane, size];
    }
  }
  return worst;
}
