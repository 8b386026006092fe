// Pairs within a molecule that the neighbour lists leave out, but that still have an energy: scaled 1-4 pairs, and
// excluded pairs under a reaction field or the Ewald sum, or whose charges fluctuate. They run through the same kernels,
// on lists that never change.

import { type Heap, MOST_LANES } from "@simpipe/compute";
import type { SpecialPair } from "../description.ts";
import type { AtomBlock } from "./atom-block.ts";
import { slaterEnergy } from "./electrostatics/slater.ts";
import { interactionOf } from "./kernel/interaction.ts";
import { PairKernel, type PairList } from "./kernel/pair-kernel.ts";
import { Particles } from "./kernel/particles.ts";
import type { PairContext, PairSet, Probe } from "./pair-set.ts";
import { probesOver } from "./pair-tally.ts";
import { excludedEnergy, pairEnergy } from "./potentials/index.ts";
import type { PairEnergy, SitePair } from "./site-pair.ts";
import { type BlockMembers, classify, membersOf } from "./species.ts";

interface Treatment {
  /** Of the pairs that it applies to. Absent: the excluded ones, and those within rigid bodies. */
  readonly scaling?: number;
  energy(pair: SitePair): PairEnergy;
  readonly cutoff: number;
}

function treatmentsOf({ forceField, screening }: PairContext): Treatment[] {
  const { radius, electrostatics } = screening;
  const indirect = (scaling: number | undefined, direct: number): Treatment => ({
    scaling,
    energy: (pair) => excludedEnergy(pair, forceField, screening, direct),
    cutoff: electrostatics.latticeSum ? Infinity : radius,
  });
  const scaled = forceField.scalings.flatMap((scales, scaling): Treatment[] => {
    const direct: Treatment = {
      scaling,
      energy: (pair) => pairEnergy(pair, forceField, screening, scales),
      cutoff: radius,
    };
    return electrostatics.latticeSum ? [direct, indirect(scaling, scales.electrostatic)] : [direct];
  });
  const overlap: Treatment = { energy: (pair) => slaterEnergy(pair, forceField), cutoff: Infinity };
  return [
    ...scaled,
    ...(electrostatics.indirect ? [indirect(undefined, 0)] : []),
    ...(forceField.atomTypes.some(({ fluctuatingCharge }) => fluctuatingCharge?.slater) ? [overlap] : []),
  ];
}

function storedList(heap: Heap, spans: Int32Array, entries: readonly number[]): PairList {
  // A vector may reach past the last entry.
  return { spans: heap.copyI32(spans), entries: heap.copyI32(entries.concat(Array(MOST_LANES).fill(0))) };
}

/** `offsets` leads from each template atom to its partners. Undefined if no row has a partner among the columns. */
function fixedList(
  heap: Heap,
  rows: BlockMembers,
  columns: BlockMembers,
  offsets: readonly (readonly number[])[],
): PairList | undefined {
  const columnOfAtom = new Int32Array((columns.atoms.at(-1) ?? 0) + 1).fill(-1);
  for (const [column, atom] of columns.atoms.entries()) columnOfAtom[atom] = column;
  const entries: number[] = [];
  const spans = new Int32Array(2 * rows.atoms.length);
  for (let row = 0; row < rows.atoms.length; row++) {
    spans[2 * row] = entries.length;
    for (const offset of offsets[rows.templateAtoms[row]]) {
      const column = columnOfAtom[rows.atoms[row] + offset] ?? -1;
      if (column >= 0) entries.push(column);
    }
    spans[2 * row + 1] = entries.length;
  }
  return entries.length > 0 ? storedList(heap, spans, entries) : undefined;
}

/** Each row with the later atoms of its rigid body. The rows of a body share one list, and start further and further in. */
function bodyList(heap: Heap, rows: BlockMembers, columns: BlockMembers): PairList | undefined {
  const entries = [...columns.bodies.keys()].filter((column) => columns.bodies[column] >= 0);
  entries.sort((a, b) => columns.bodies[a] - columns.bodies[b] || a - b);
  const remaining = new Map<number, { start: number; end: number }>();
  for (const [entry, column] of entries.entries()) {
    const body = columns.bodies[column];
    remaining.set(body, { start: remaining.get(body)?.start ?? entry, end: entry + 1 });
  }
  const spans = new Int32Array(2 * rows.atoms.length);
  let hasPairs = false;
  for (const [row, body] of rows.bodies.entries()) {
    const span = remaining.get(body);
    if (!span) continue;
    while (span.start < span.end && columns.atoms[entries[span.start]] <= rows.atoms[row]) span.start++;
    spans[2 * row] = span.start;
    spans[2 * row + 1] = span.end;
    hasPairs ||= span.start < span.end;
  }
  return hasPairs ? storedList(heap, spans, entries) : undefined;
}

/** For each atom of each template in turn, the offsets to its partners: to the second of each pair, or `bothWays`. */
export function partnerOffsets(
  { topology }: PairContext,
  pairs: readonly (readonly SpecialPair[])[],
  bothWays: boolean,
): number[][] {
  return topology.molecules.flatMap(({ atoms }, template) => {
    const offsets = atoms.map((): number[] => []);
    for (const { a, b } of pairs[template]) {
      offsets[a].push(b - a);
      if (bothWays) offsets[b].push(a - b);
    }
    return offsets;
  });
}

export function specialPairSet(
  context: PairContext,
  own: AtomBlock,
  pairs: readonly (readonly SpecialPair[])[],
): PairSet {
  const { pool, precision, topology, forceField, box, grouped } = context;
  const treatments = treatmentsOf(context);
  const isTreated = (scaling?: number): boolean => treatments.some((treatment) => treatment.scaling === scaling);
  const treated = pairs.map((list) => list.filter(({ scaling }) => isTreated(scaling)));
  const involved = treated.map((list, template) => {
    const bodies = isTreated(undefined) ? topology.molecules[template].rigidBodies : [];
    return new Set([...list.flatMap(({ a, b }) => [a, b]), ...bodies.flatMap(({ members }) => members)]);
  });
  const classification = classify(topology, forceField, new Map(), (template, atom) => involved[template].has(atom));
  const sets = classification.species.map((species) => {
    const members = membersOf(pool.heap, topology, classification, species, own);
    const particles = new Particles(pool, precision, species, members, own.fields);
    particles.adoptOrder(pool.heap.copyI32(members.atoms.map((_, index) => index)));
    return { members, particles };
  });

  const kernels: PairKernel[] = [];
  const probes: Probe[] = [];
  for (const { scaling, energy, cutoff } of treatments) {
    const offsets = partnerOffsets(
      context,
      treated.map((list) => list.filter((pair) => pair.scaling === scaling)),
      false,
    );
    for (const [rows, columns] of sets.flatMap((first) => sets.map((second) => [first, second]))) {
      const lists = [
        fixedList(pool.heap, rows.members, columns.members, offsets),
        scaling === undefined ? bodyList(pool.heap, rows.members, columns.members) : undefined,
      ];
      const particles = [rows.particles, columns.particles] as const;
      for (const list of lists) {
        if (!list) continue;
        const interaction = interactionOf([particles[0].species, particles[1].species], grouped, energy);
        if (interaction.terms.length > 0)
          kernels.push(new PairKernel(pool, { precision, interaction, particles, cutoff, box }, list));
        probes.push(...probesOver(context, particles, { cutoff, energy }, list));
      }
    }
  }
  return { particles: sets.map(({ particles }) => particles), kernels, probes };
}
