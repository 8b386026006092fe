// What a structure file calls things: atoms lie in residues, residues in chains, and chains in segments.
// This is apart from molecules, which say what holds together.

export interface Residue {
  readonly name: string;
  /** As the file has it. It need be neither rising nor unique. */
  readonly number: number;
  /** PDB's insertion code. */
  readonly insertion?: string;
  /** Its atoms run from this one to the next residue's first. Atoms are counted without the rigid bodies. */
  readonly firstAtom: number;
  /** Index in `chains`. */
  readonly chain: number;
}

/** A name that the file leaves blank is "". */
export interface Hierarchy {
  readonly atomNames: readonly string[];
  readonly residues: readonly Residue[];
  /** `segment` is an index in `segments`. */
  readonly chains: readonly { readonly name: string; readonly segment: number }[];
  readonly segments: readonly string[];
}

/** For each atom, the index of its residue. */
export function residueOfAtoms({ atomNames, residues }: Hierarchy): Int32Array {
  const indices = new Int32Array(atomNames.length);
  for (const [index, { firstAtom }] of residues.entries())
    indices.fill(index, firstAtom, residues[index + 1]?.firstAtom);
  return indices;
}

/** The hierarchy of some of the atoms, whose indices rise. */
export function hierarchyOfAtoms(hierarchy: Hierarchy, atoms: ArrayLike<number>): Hierarchy {
  const residueOf = residueOfAtoms(hierarchy);
  const residues: Residue[] = [];
  for (let place = 0; place < atoms.length; place++) {
    const residue = residueOf[atoms[place]];
    const isFirst = place === 0 || residue !== residueOf[atoms[place - 1]];
    if (isFirst) residues.push({ ...hierarchy.residues[residue], firstAtom: place });
  }
  return { ...hierarchy, residues, atomNames: Array.from(atoms, (atom) => hierarchy.atomNames[atom]) };
}
