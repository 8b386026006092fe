import type { AtomType, Hierarchy, MoleculeTemplate, Residue, Topology } from "@simpipe/core";

/** An atom as PDB and PSF files list them. */
export interface ListedAtom {
  readonly type: AtomType;
  readonly residueName: string;
  /** As written, with any insertion code after it. */
  readonly residueNumber: string;
  readonly chain: string;
  readonly segment: string;
}

export interface Structure {
  readonly topology: Topology;
  /** Pairs of atoms in different residues, whose bonds no template can hold. */
  readonly links: Int32Array;
}

/** Returns each item's index in `list`, to which it adds those that it has not seen. */
function interner<T>(list: T[]): (item: T) => number {
  const indices = new Map<string, number>();
  const seen = new Map<T, number>();
  return (item) => {
    const known = seen.get(item);
    if (known !== undefined) return known;
    const key = JSON.stringify(item);
    if (!indices.has(key)) {
      indices.set(key, list.length);
      list.push(item);
    }
    seen.set(item, indices.get(key) as number);
    return indices.get(key) as number;
  };
}

function isSameResidue(a: ListedAtom, b: ListedAtom): boolean {
  return (
    a.residueNumber === b.residueNumber &&
    a.residueName === b.residueName &&
    a.chain === b.chain &&
    a.segment === b.segment
  );
}

/** For each atom, whether a residue starts there. Where stars stand for the numbers, a name that comes again shows it. */
function residueStarts(atoms: readonly ListedAtom[]): boolean[] {
  const names = new Set<string>();
  return atoms.map((atom, index) => {
    const starts = index === 0 || !isSameResidue(atom, atoms[index - 1]);
    if (!atom.residueNumber.includes("*")) return starts;
    const isRepeated = names.has(atom.type.name);
    if (starts || isRepeated) names.clear();
    names.add(atom.type.name);
    return starts || isRepeated;
  });
}

function hierarchyOf(atoms: readonly ListedAtom[], starts: readonly boolean[]): Hierarchy {
  const residues: Residue[] = [];
  const chains: Hierarchy["chains"][number][] = [];
  const segments: string[] = [];
  const chainIndex = interner(chains);
  const segmentIndex = interner(segments);
  let chain = -1;
  for (let firstAtom = 0; firstAtom < atoms.length; firstAtom++) {
    if (!starts[firstAtom]) continue;
    const atom = atoms[firstAtom];
    // Large files count on in other bases, or write stars. Such a residue follows the one before it.
    const [, digits, insertion] = /^(-?\d+)\s*([a-z])?$/i.exec(atom.residueNumber) ?? [];
    const number = digits === undefined ? (residues.at(-1)?.number ?? 0) + 1 : Number(digits);
    const isSameChain =
      chain >= 0 && atom.chain === chains[chain].name && atom.segment === segments[chains[chain].segment];
    if (!isSameChain) chain = chainIndex({ name: atom.chain, segment: segmentIndex(atom.segment) });
    residues.push({ name: atom.residueName, number, ...(insertion && { insertion }), firstAtom, chain });
  }
  return { atomNames: atoms.map(({ type }) => type.name), residues, chains, segments };
}

function isSameTemplate(a: MoleculeTemplate, b: MoleculeTemplate): boolean {
  return (
    a.name === b.name &&
    a.atoms.length === b.atoms.length &&
    a.bonds.length === b.bonds.length &&
    a.atoms.every(({ type }, k) => type === b.atoms[k].type) &&
    a.bonds.every((bond, k) => bond[0] === b.bonds[k][0] && bond[1] === b.bonds[k][1])
  );
}

/**
 * These files need not list bonds, so each residue also serves as a molecule, and `SOL.OW` and `LYS` select what they
 * name. `bonds` are pairs of indices.
 */
export function structureOf(atoms: readonly ListedAtom[], bonds: readonly (readonly [number, number])[]): Structure {
  const atomTypes: AtomType[] = [];
  const typeIndex = interner(atomTypes);
  const residues: { first: number; name: string; atoms: { type: number }[]; bonds: [number, number][] }[] = [];
  const starts = residueStarts(atoms);
  const residueOf = atoms.map((atom, first) => {
    if (starts[first]) residues.push({ first, name: atom.residueName, atoms: [], bonds: [] });
    const residue = residues[residues.length - 1];
    residue.atoms.push({ type: typeIndex(atom.type) });
    return residue;
  });
  const links: number[] = [];
  for (const [a, b] of bonds) {
    const { first, bonds: own } = residueOf[a];
    if (residueOf[a] === residueOf[b]) own.push([a - first, b - first]);
    else links.push(a, b);
  }
  const molecules: MoleculeTemplate[] = [];
  const templateIndex = interner(molecules);
  const components: { molecule: number; count: number }[] = [];
  let molecule = -1;
  for (const { name, atoms: members, bonds: own } of residues) {
    const template = { name, atoms: members, bonds: own, rigidBodies: [] };
    // Most residues are solvent, like the one before them.
    if (molecule < 0 || !isSameTemplate(template, molecules[molecule])) molecule = templateIndex(template);
    if (components.at(-1)?.molecule !== molecule) components.push({ molecule, count: 0 });
    components[components.length - 1].count++;
  }
  return {
    topology: { atomTypes, molecules, components, hierarchy: hierarchyOf(atoms, starts) },
    links: Int32Array.from(links),
  };
}
