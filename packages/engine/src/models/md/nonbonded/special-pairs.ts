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
  appliesTo(pair: SpecialPair): boolean;
  energy(pair: SitePair): PairEnergy;
  readonly cutoff: number;
}

function treatmentsOf({ forceField, screening }: PairContext): Treatment[] {
  const { radius, electrostatics } = screening;
  const indirect = (appliesTo: Treatment["appliesTo"], direct: number): Treatment => ({
    appliesTo,
    energy: (pair) => excludedEnergy(pair, forceField, screening, direct),
    cutoff: electrostatics.latticeSum ? Infinity : radius,
  });
  const scaled = forceField.scalings.flatMap((scales, index): Treatment[] => {
    const appliesTo = ({ scaling }: SpecialPair): boolean => scaling === index;
    const direct: Treatment = {
      appliesTo,
      energy: (pair) => pairEnergy(pair, forceField, screening, scales),
      cutoff: radius,
    };
    return electrostatics.latticeSum ? [direct, indirect(appliesTo, scales.electrostatic)] : [direct];
  });
  const isExcluded = ({ scaling }: SpecialPair): boolean => scaling === undefined;
  const overlap: Treatment = {
    appliesTo: isExcluded,
    energy: (pair) => slaterEnergy(pair, forceField),
    cutoff: Infinity,
  };
  return [
    ...scaled,
    ...(electrostatics.indirect ? [indirect(isExcluded, 0)] : []),
    ...(forceField.atomTypes.some(({ fluctuatingCharge }) => fluctuatingCharge?.slater) ? [overlap] : []),
  ];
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
  if (entries.length === 0) return undefined;
  // A vector may reach past the last entry.
  return { spans: heap.copyI32(spans), entries: heap.copyI32(entries.concat(Array(MOST_LANES).fill(0))) };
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
  const treated = pairs.map((list) => list.filter((pair) => treatments.some(({ appliesTo }) => appliesTo(pair))));
  const involved = treated.map((list) => new Set(list.flatMap(({ a, b }) => [a, b])));
  const classification = classify(topology, forceField, new Map(), (template, atom) => involved[template].has(atom));
  const sets = classification.species.map((species) => {
    const members = membersOf(pool.heap, topology, classification, species, own);
    const particles = new Particles(pool, precision, species, members, own.fields);
    particles.adoptOrder(pool.heap.copyI32(members.atoms.map((_, index) => index)));
    return { members, particles };
  });

  const kernels: PairKernel[] = [];
  const probes: Probe[] = [];
  for (const { appliesTo, energy, cutoff } of treatments) {
    const offsets = partnerOffsets(
      context,
      treated.map((list) => list.filter(appliesTo)),
      false,
    );
    for (const [rows, columns] of sets.flatMap((first) => sets.map((second) => [first, second]))) {
      const list = fixedList(pool.heap, rows.members, columns.members, offsets);
      const particles = [rows.particles, columns.particles] as const;
      const interaction = list && interactionOf([particles[0].species, particles[1].species], grouped, energy);
      if (list && interaction?.terms.length)
        kernels.push(new PairKernel(pool, { precision, interaction, particles, cutoff, box }, list));
      if (list) probes.push(...probesOver(context, particles, { cutoff, energy }, list));
    }
  }
  return { particles: sets.map(({ particles }) => particles), kernels, probes };
}
