import type { AtomType, MoleculeTemplate, Topology } from "@simpipe/core";

/** An atom as PDB and PSF files list them. */
export interface ListedAtom {
  readonly type: AtomType;
  readonly residueName: string;
  /** The same for the atoms of one residue, and another for the next. */
  readonly residueKey: string;
}

export interface Structure {
  readonly topology: Topology;
  /** Pairs of atoms in different residues, whose bonds no template can hold. */
  readonly links: Int32Array;
}

/** Returns each item's index in `list`, to which it adds those that it has not seen. */
function interner<T>(list: T[]): (item: T) => number {
  const indices = new Map<string, number>();
  return (item) => {
    const key = JSON.stringify(item);
    if (!indices.has(key)) indices.set(key, list.push(item) - 1);
    return indices.get(key) as number;
  };
}

/** Each residue becomes a molecule, so that `SOL.OW` and `LYS` select what they name. `bonds` are pairs of indices. */
export function structureOf(atoms: readonly ListedAtom[], bonds: readonly (readonly [number, number])[]): Structure {
  const atomTypes: AtomType[] = [];
  const typeIndex = interner(atomTypes);
  const residues: { first: number; name: string; atoms: { type: number }[]; bonds: [number, number][] }[] = [];
  const residueOf = atoms.map(({ type, residueName: name, residueKey }, first) => {
    if (residueKey !== atoms[first - 1]?.residueKey) residues.push({ first, name, atoms: [], bonds: [] });
    const residue = residues[residues.length - 1];
    residue.atoms.push({ type: typeIndex(type) });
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
  for (const { first: _first, ...residue } of residues) {
    const molecule = templateIndex({ ...residue, rigidBodies: [] });
    if (components.at(-1)?.molecule !== molecule) components.push({ molecule, count: 0 });
    components[components.length - 1].count++;
  }
  return { topology: { atomTypes, molecules, components }, links: Int32Array.from(links) };
}
