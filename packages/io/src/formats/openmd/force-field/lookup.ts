// Which line of a force field applies to some atoms. The rules, ties included, are OpenMD's.
import type { ForceField, ForceFieldAtomType, PairEntry, TypedEntry } from "./types.ts";

const WILDCARD = "X";
/** Stands for the last atom of a ghost bend or torsion. */
export const GHOST = "GHOST";

/** An atom's type and then its base types. */
export type Lineage = readonly string[];

export function lineageOf({ name, baseTypes }: ForceFieldAtomType): Lineage {
  return [name, ...baseTypes];
}

interface Rules {
  /** The positions whose steps towards base types count first; those of the others break a tie. */
  readonly inner: readonly number[];
  /** The orders in which a line may name the atoms, the preferred one first. */
  orders(names: readonly string[]): (readonly string[])[];
  /** Whether a line with wildcards may name base types too. */
  readonly wildBases: boolean;
  /** The centre of an inversion is never a wildcard. */
  readonly firstIsNamed?: boolean;
}

const compareNames = (a: readonly string[], b: readonly string[]): number => {
  const at = a.findIndex((name, i) => name !== b[i]);
  return at < 0 ? 0 : a[at] < b[at] ? -1 : 1;
};

const eitherWay = (names: readonly string[]): (readonly string[])[] => [names, names.toReversed()];

function aroundCentre([centre, a, b, c]: readonly string[]): string[][] {
  const turns = [
    [a, b, c],
    [b, c, a],
    [c, a, b],
  ];
  return turns.flatMap((turn) => eitherWay(turn).map((order) => [centre, ...order])).sort(compareNames);
}

const RULES = {
  pair: { inner: [], orders: eitherWay, wildBases: false },
  bend: { inner: [1], orders: eitherWay, wildBases: false },
  torsion: { inner: [1, 2], orders: eitherWay, wildBases: true },
  inversion: { inner: [0], orders: aroundCentre, wildBases: true, firstIsNamed: true },
} satisfies Record<string, Rules>;

/** Every choice of one name for each atom, the most specific first. */
function choicesOf(lineages: readonly Lineage[], inner: readonly number[]): string[][] {
  const start = [{ names: [] as string[], inner: 0, outer: 0 }];
  const choices = lineages.reduce(
    (partial, lineage, position) =>
      partial.flatMap((choice) =>
        lineage.map((name, steps) => ({
          names: [...choice.names, name],
          inner: choice.inner + (inner.includes(position) ? steps : 0),
          outer: choice.outer + (inner.includes(position) ? 0 : steps),
        })),
      ),
    start,
  );
  choices.sort((a, b) => a.inner - b.inner || a.outer - b.outer || compareNames(a.names, b.names));
  return choices.map(({ names }) => names);
}

/** Lines without wildcards come first, by how specific they are. Among lines with wildcards the earliest wins. */
export function findEntry<Entry extends TypedEntry>(
  entries: readonly Entry[],
  kind: keyof typeof RULES,
  lineages: readonly Lineage[],
): Entry | undefined {
  const { inner, orders, wildBases, firstIsNamed }: Rules = RULES[kind];
  const known = new Set([WILDCARD, ...lineages.flat()]);
  const near = entries.filter(({ types }) => types.every((type) => known.has(type)));
  const choices = choicesOf(lineages, inner);
  for (const order of choices.flatMap(orders)) {
    const exact = near.find(({ types }) => compareNames(types, order) === 0);
    if (exact) return exact;
  }
  const fits = (types: readonly string[], order: readonly string[]): boolean =>
    types.every((type, i) => type === order[i] || (type === WILDCARD && !(firstIsNamed && i === 0)));
  for (const names of wildBases ? choices : choices.slice(0, 1)) {
    const allOrders = orders(names);
    const wild = near.find(({ types }) => allOrders.some((order) => fits(types, order)));
    if (wild) return wild;
  }
  return undefined;
}

const pairIndices = new WeakMap<readonly PairEntry[], Map<string, Map<string, number>>>();

/** By its two names, where the earliest line that has them stands. There may be a line for every two types. */
function indexOfPairs(pairs: readonly PairEntry[]): Map<string, Map<string, number>> {
  const known = pairIndices.get(pairs);
  if (known) return known;
  const index = new Map<string, Map<string, number>>();
  for (const [line, { types }] of pairs.entries()) {
    const bySecond = index.get(types[0]) ?? new Map<string, number>();
    if (!bySecond.has(types[1])) index.set(types[0], bySecond.set(types[1], line));
  }
  pairIndices.set(pairs, index);
  return index;
}

/** The explicit non-bonded potential between two atom types, given by their indices. */
export function findPairEntry({ pairs, atomTypes }: ForceField, a: number, b: number): PairEntry | undefined {
  const index = indexOfPairs(pairs);
  const lineages = [lineageOf(atomTypes[a]), lineageOf(atomTypes[b])];
  const lines = new Set<number>();
  for (const first of [WILDCARD, ...lineages[0]]) {
    for (const second of [WILDCARD, ...lineages[1]]) {
      const [forwards, backwards] = [index.get(first)?.get(second), index.get(second)?.get(first)];
      if (forwards !== undefined) lines.add(forwards);
      if (backwards !== undefined) lines.add(backwards);
    }
  }
  if (lines.size === 0) return undefined;
  const near = [...lines].sort((x, y) => x - y).map((line) => pairs[line]);
  return findEntry(near, "pair", lineages);
}

/** For each atom type, the types with which some explicit non-bonded potential may apply to it. */
export function explicitPartners({ pairs, atomTypes }: ForceField): Set<number>[] {
  const typesUnder = new Map<string, number[]>();
  for (const [type, atomType] of atomTypes.entries()) {
    for (const name of [WILDCARD, ...lineageOf(atomType)]) {
      const known = typesUnder.get(name);
      if (known) known.push(type);
      else typesUnder.set(name, [type]);
    }
  }
  const partners = atomTypes.map(() => new Set<number>());
  for (const { types } of pairs) {
    for (const a of typesUnder.get(types[0]) ?? []) {
      for (const b of typesUnder.get(types[1]) ?? []) {
        partners[a].add(b);
        partners[b].add(a);
      }
    }
  }
  return partners;
}

/** The force field with only these atom types, in this order, and the lines that could apply to them. */
export function restrictForceField(whole: ForceField, atomTypes: readonly ForceFieldAtomType[]): ForceField {
  const names = new Set([WILDCARD, GHOST, ...atomTypes.flatMap(lineageOf)]);
  const applies = ({ types }: TypedEntry): boolean => types.every((type) => names.has(type));
  return {
    ...whole,
    atomTypes,
    bonds: whole.bonds.filter(applies),
    bends: whole.bends.filter(applies),
    torsions: whole.torsions.filter(applies),
    inversions: whole.inversions.filter(applies),
    pairs: whole.pairs.filter(applies),
  };
}
