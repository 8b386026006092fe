// The names and residues of StuntDoubles. Where the source has no hierarchy, a molecule is its own residue.
import { residueOfAtoms } from "./hierarchy.ts";
import { indicesWhere, isAtom, kindOf } from "./selected-objects.ts";
import type { StuntDoubles } from "./stunt-doubles.ts";

export interface ResidueMembers {
  /** "" where the source gives none, as for `chain` and `segment`. */
  readonly name: string;
  readonly number: number;
  readonly chain: string;
  readonly segment: string;
  /** Indices of StuntDoubles, without the rigid bodies. */
  readonly atoms: number[];
}

export interface ResidueTable {
  readonly residues: readonly ResidueMembers[];
  /** For each StuntDouble: its index in `residues`. A rigid body lies in the residue of its first member. */
  readonly residue: Int32Array;
  /** …its own name, or else its type's. */
  readonly names: readonly string[];
}

function fromMolecules(all: StuntDoubles): ResidueTable {
  const residues: ResidueMembers[] = [];
  const places = new Map<number, number>();
  const residue = all.molecule.map((molecule, index) => {
    const place = places.get(molecule) ?? residues.length;
    if (place === residues.length) {
      places.set(molecule, place);
      const name = kindOf(all, index).template?.name ?? "";
      residues.push({ name, number: molecule + 1, chain: "", segment: "", atoms: [] });
    }
    if (isAtom(all, index)) residues[place].atoms.push(index);
    return place;
  });
  return { residues, residue, names: Array.from(all.kind, (kind) => all.kinds[kind].name) };
}

function tableOf(all: StuntDoubles): ResidueTable {
  const { hierarchy } = all.topology;
  const atoms = indicesWhere(all, (index) => isAtom(all, index));
  if (hierarchy?.atomNames.length !== atoms.length) return fromMolecules(all);
  const residues = hierarchy.residues.map(({ name, number, chain }): ResidueMembers => {
    const { name: chainName, segment } = hierarchy.chains[chain];
    return { name, number, chain: chainName, segment: hierarchy.segments[segment], atoms: [] };
  });
  const residue = new Int32Array(all.count);
  const names = Array.from(all.kind, (kind) => all.kinds[kind].name);
  for (const [atom, place] of residueOfAtoms(hierarchy).entries()) {
    residue[atoms[atom]] = place;
    names[atoms[atom]] = hierarchy.atomNames[atom];
    residues[place].atoms.push(atoms[atom]);
  }
  for (let index = 0; index < all.count; index++) {
    const { template, atomType, body, indexInMolecule } = kindOf(all, index);
    if (!template || atomType >= 0) continue;
    residue[index] = residue[index - indexInMolecule + template.rigidBodies[body].members[0]];
  }
  return { residues, residue, names };
}

const tables = new WeakMap<StuntDoubles, ResidueTable>();

export function residuesOf(all: StuntDoubles): ResidueTable {
  const table = tables.get(all) ?? tableOf(all);
  tables.set(all, table);
  return table;
}

/** The residue's atom of that name, as an index of a StuntDouble. */
export function atomNamed({ names }: ResidueTable, { atoms }: ResidueMembers, name: string): number | undefined {
  return atoms.find((atom) => names[atom] === name);
}

/** An amino acid's α carbon or a nucleotide's C4′. A calcium ion is called CA too, and has none. */
export function guideAtomOf(table: ResidueTable, residue: ResidueMembers): number | undefined {
  if (/^CA(L|2?\+*)$/i.test(residue.name)) return undefined;
  return atomNamed(table, residue, "CA") ?? atomNamed(table, residue, "C4'");
}

/** What joins two residues: a peptide bond, a phosphodiester bond, or their α carbons where only those are left. */
const POLYMER_BONDS = [
  { from: "C", to: "N" },
  { from: "O3'", to: "P" },
  { from: "CA", to: "CA" },
];

/** Whether the second residue comes next in the first one's chain. An insertion repeats the number. */
export function followsInChain(before: ResidueMembers, after: ResidueMembers): boolean {
  const rise = after.number - before.number;
  return before.chain === after.chain && before.segment === after.segment && (rise === 0 || rise === 1);
}

/** The bonds between successive residues, which structure files leave unsaid, as pairs of StuntDoubles. */
export function polymerBonds(all: StuntDoubles): number[] {
  if (!all.topology.hierarchy) return [];
  const table = residuesOf(all);
  return table.residues.slice(1).flatMap((after, place) => {
    const before = table.residues[place];
    if (!followsInChain(before, after)) return [];
    // A small molecule, such as acetonitrile, may have a C and an N too.
    const hasBackbone = (each: ResidueMembers): boolean => guideAtomOf(table, each) !== undefined;
    if (!hasBackbone(before) && !hasBackbone(after)) return [];
    for (const { from, to } of POLYMER_BONDS) {
      const first = atomNamed(table, before, from);
      const second = atomNamed(table, after, to);
      if (first !== undefined && second !== undefined) return [first, second];
    }
    return [];
  });
}
