// The groups of atoms that bonded terms act on: those that a molecule lists, and those that follow from its bonds.
import { InputError, sum } from "@simpipe/core";
import type { BondedDefinition, BondedKind, MoleculeDefinition } from "@simpipe/io";

/**
 * A ghost bend is (atom, source, source) and a ghost torsion (atom, atom, source, source): the source's body z axis
 * stands in for the last bond. An inversion is its centre and three satellites.
 */
export interface AtomTuple extends Omit<BondedDefinition, "ghostVectorSource"> {
  readonly ghost?: boolean;
  /** OpenMD finds this tuple although it has it already, read from the other end. */
  readonly repeated?: boolean;
}

export type AtomTuples = Readonly<Record<BondedKind, readonly AtomTuple[]>>;

/** In one kind of molecule. Their number grows as a power of the input's length, so it is checked before they are made. */
const MOST_GROUPS = 10_000_000;

function checkGroupCount({ name, place }: MoleculeDefinition, what: string, counts: readonly number[]): void {
  if (sum(counts) <= MOST_GROUPS) return;
  throw new InputError(place, `${name} has more than ${MOST_GROUPS} ${what}`, "Split it into several molecules.");
}

function neighboursIn({ atoms, bonds }: MoleculeDefinition): number[][] {
  const neighbours = atoms.map((): number[] => []);
  for (const { members } of bonds) {
    neighbours[members[0]].push(members[1]);
    neighbours[members[1]].push(members[0]);
  }
  return neighbours;
}

function withGhost({ ghostVectorSource: source, ...tuple }: BondedDefinition): AtomTuple {
  if (source === undefined) return tuple;
  return { ...tuple, members: [...tuple.members.filter((atom) => atom !== source), source, source], ghost: true };
}

/** OpenMD files a listed tuple with its lower end first, but looks for a found one as it was found. */
function merged(listed: readonly BondedDefinition[], found: readonly AtomTuple[]): AtomTuple[] {
  const tuples = listed.map(withGhost);
  const lowerEndFirst = ({ members }: AtomTuple): readonly number[] =>
    members[0] < members[members.length - 1] ? members : members.toReversed();
  const known = new Set(tuples.map((tuple) => lowerEndFirst(tuple).join()));
  for (const tuple of found) {
    if (known.has(tuple.members.join())) continue;
    tuples.push({ ...tuple, repeated: known.has(tuple.members.toReversed().join()) });
    known.add(tuple.members.join());
  }
  return tuples;
}

function inversionsOf(molecule: MoleculeDefinition, neighbours: readonly number[][]): AtomTuple[] {
  const around = (centre: number): number[] => [centre, ...neighbours[centre].toSorted((a, b) => a - b)];
  const listed = molecule.inversions.map((inversion) => {
    const members = inversion.members.length === 4 ? inversion.members : around(inversion.members[0]);
    if (members.length === 4) return { ...inversion, members };
    const problem = `the centre of this inversion has ${members.length - 1} bonds, not 3`;
    throw new InputError(inversion.place, problem, "Name three atoms with satellites(a, b, c);.");
  });
  const keyOf = ([centre, ...satellites]: readonly number[]): string => [centre, satellites.sort()].join();
  const known = new Set(listed.map(({ members }) => keyOf(members)));
  const found = molecule.atoms.map(({ place }, centre) => ({ members: around(centre), place }));
  return [...listed, ...found.filter(({ members }) => members.length === 4 && !known.has(keyOf(members)))];
}

export function tuplesOf(molecule: MoleculeDefinition): AtomTuples {
  const neighbours = neighboursIn(molecule);
  const paths = molecule.bonds.map(({ members: [b, c] }) => neighbours[b].length * neighbours[c].length);
  checkGroupCount(molecule, "bends and torsions", paths);
  const beyond = (atom: number, from: number): number[] => neighbours[atom].filter((other) => other !== from);
  const bends = molecule.bonds.flatMap(({ members: [b, c], place }) => [
    ...beyond(b, c).map((a) => ({ members: [a, b, c], place })),
    ...beyond(c, b).map((d) => ({ members: [b, c, d], place })),
  ]);
  // In a ring of three, the path ends where it began and has no angle.
  const torsions = molecule.bonds.flatMap(({ members: [b, c], place }) =>
    beyond(b, c).flatMap((a) => beyond(c, b).flatMap((d) => (a === d ? [] : [{ members: [a, b, c, d], place }]))),
  );
  return {
    bond: molecule.bonds,
    bend: merged(molecule.bends, bends),
    torsion: merged(molecule.torsions, torsions),
    inversion: inversionsOf(molecule, neighbours),
  };
}
