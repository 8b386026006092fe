// A structure file has a template for each residue, and OpenMD's files have one for each molecule.
import {
  type Frame,
  type MoleculeTemplate,
  moleculeNumbers,
  residuesOf,
  stuntDoublesOf,
  type Topology,
} from "@simpipe/core";

interface JoinedResidues {
  readonly topology: Topology;
  /** OpenMD lists a molecule's atoms together, so it has no place for a bond across other molecules' atoms. */
  readonly lostBonds: number;
}

interface Molecule extends MoleculeTemplate {
  name: string;
  readonly firstAtom: number;
  readonly atoms: MoleculeTemplate["atoms"][number][];
  readonly bonds: MoleculeTemplate["bonds"][number][];
}

function withComponents({ atomTypes }: Topology, listed: readonly Molecule[]): Topology {
  const molecules: MoleculeTemplate[] = [];
  const components: { molecule: number; count: number }[] = [];
  const indices = new Map<string, number>();
  for (const { firstAtom: _firstAtom, ...template } of listed) {
    const key = JSON.stringify(template);
    const molecule = indices.get(key) ?? molecules.length;
    if (molecule === molecules.length) molecules.push(template);
    indices.set(key, molecule);
    if (components.at(-1)?.molecule !== molecule) components.push({ molecule, count: 0 });
    components[components.length - 1].count += 1;
  }
  return { atomTypes, molecules, components };
}

/** Successive residues that hold together become one template, which is named after their segment or chain. */
export function joinResidues(topology: Topology, frame: Frame): JoinedResidues {
  const { links = [] } = frame.columns;
  const hasBodies = topology.molecules.some(({ rigidBodies }) => rigidBodies.length > 0);
  if (!topology.hierarchy || topology.components.length === 0 || hasBodies) {
    return { topology, lostBonds: links.length / 2 };
  }
  const all = stuntDoublesOf(topology, frame);
  const numbers = moleculeNumbers(all, frame);
  const { residues, residue } = residuesOf(all);
  const listed: Molecule[] = [];
  const moleculeOfAtom: Molecule[] = [];
  for (let atom = 0; atom < all.count; ) {
    const { name, atoms, bonds } = all.kinds[all.kind[atom]].template as MoleculeTemplate;
    const isNew = numbers[atom] !== numbers[atom - 1];
    if (isNew) listed.push({ name, firstAtom: atom, atoms: [], bonds: [], rigidBodies: [] });
    const molecule = listed[listed.length - 1];
    const { segment, chain } = residues[residue[molecule.firstAtom]];
    if (!isNew) molecule.name = segment || (chain ? `chain_${chain}` : "chain");
    const offset = atom - molecule.firstAtom;
    for (const [a, b] of bonds) molecule.bonds.push([a + offset, b + offset]);
    for (const each of atoms) {
      molecule.atoms.push(each);
      moleculeOfAtom.push(molecule);
    }
    atom += atoms.length;
  }
  let lostBonds = 0;
  for (let k = 0; k < links.length; k += 2) {
    const molecule = moleculeOfAtom[links[k]];
    if (molecule !== moleculeOfAtom[links[k + 1]]) lostBonds += 1;
    else molecule.bonds.push([links[k] - molecule.firstAtom, links[k + 1] - molecule.firstAtom]);
  }
  const isUnchanged = listed.length === all.molecule[all.count - 1] + 1 && links.length === 0;
  return { topology: isUnchanged ? topology : withComponents(topology, listed), lostBonds };
}
