import type { ForceFieldOptions, MoleculeDefinition } from "@simpipe/io";
import { bodyLeaders, type Scaling, type SpecialPair, shareBody } from "../description.ts";
import { tuplesOf } from "./atom-tuples.ts";

/** The fewest bonds between two atoms for which there is a scale, and whether anything excludes them. */
interface Kinship {
  readonly a: number;
  readonly b: number;
  readonly separation?: 1 | 2 | 3;
  /** Some path joins them by a number of bonds for which there is no scale. */
  readonly excluded: boolean;
}

/** For atoms that are one, two and three bonds apart. Where only one of the two scales is given, the other is 0. */
export function scalingsOf({ vdwScales, electrostaticScales }: ForceFieldOptions): Scaling[] {
  return vdwScales.map((scale, k) => ({ vanDerWaals: scale ?? 0, electrostatic: electrostaticScales[k] ?? 0 }));
}

/** As `MoleculeDescription.specialPairs`. */
export function specialPairsOf(molecule: MoleculeDefinition, options: ForceFieldOptions): SpecialPair[] {
  const leaders = bodyLeaders(molecule);
  const pairs = new Map<number, Kinship>();
  const mark = (i: number, j: number, bonds: 1 | 2 | 3): void => {
    if (i === j || shareBody(leaders, i, j)) return;
    const [a, b] = i < j ? [i, j] : [j, i];
    const key = a * molecule.atoms.length + b;
    const pair = pairs.get(key) ?? { a, b, excluded: false };
    const isScaled = (options.vdwScales[bonds - 1] ?? options.electrostaticScales[bonds - 1]) !== null;
    if (!isScaled) pairs.set(key, { ...pair, excluded: true });
    else if (bonds < (pair.separation ?? 4)) pairs.set(key, { ...pair, separation: bonds });
  };
  const eachPair = (members: readonly number[], visit: (i: number, j: number) => void): void => {
    for (let j = 1; j < members.length; j++) for (let i = 0; i < j; i++) visit(i, j);
  };
  const { bond, bend, torsion, inversion } = tuplesOf(molecule);
  for (const { members } of [...bond, ...bend, ...torsion]) {
    eachPair(members, (i, j) => mark(members[i], members[j], (j - i) as 1 | 2 | 3));
  }
  for (const { members } of inversion) eachPair(members, (i, j) => mark(members[i], members[j], i === 0 ? 1 : 2));
  return [...pairs]
    .sort(([first], [second]) => first - second)
    .map(([, { a, b, separation = 0, excluded }]) => (excluded ? { a, b } : { a, b, scaling: separation - 1 }));
}

/** Every atom is in one group: those that the molecule lists come first, and each other atom is a group alone. */
export function cutoffGroupsOf({ atoms, cutoffGroups }: MoleculeDefinition): (readonly number[])[] {
  const listed = cutoffGroups.map(({ members }) => members);
  const grouped = new Set(listed.flat());
  return [...listed, ...[...atoms.keys()].filter((atom) => !grouped.has(atom)).map((atom) => [atom])];
}
