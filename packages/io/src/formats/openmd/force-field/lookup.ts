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

/** The explicit non-bonded potential between two atom types, given by their indices. */
export function findPairEntry({ pairs, atomTypes }: ForceField, a: number, b: number): PairEntry | undefined {
  return findEntry(pairs, "pair", [lineageOf(atomTypes[a]), lineageOf(atomTypes[b])]);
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
