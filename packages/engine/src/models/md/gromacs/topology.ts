// The particles of a resolved system: their types, names, residues and bonds.
import {
  type AtomType,
  elementOfNumber,
  guessElement,
  type Hierarchy,
  type Residue,
  type Topology,
} from "@simpipe/core";
import { chemicalBonds, waterBonds } from "./connectivity.ts";
import type { ResolvedAtom, ResolvedMolecule, ResolvedSystem } from "./system.ts";

function residueStarts({ atoms }: ResolvedMolecule): number[] {
  const isStart = (k: number): boolean =>
    k === 0 || atoms[k].residue !== atoms[k - 1].residue || atoms[k].residueName !== atoms[k - 1].residueName;
  return [...atoms.keys()].filter(isStart);
}

/** As in GROMACS's own output, molecules of one residue count on from the highest number in a longer one. */
function hierarchyOf({ molecules, components }: ResolvedSystem): Hierarchy {
  const starts = molecules.map(residueStarts);
  const inChains = molecules.flatMap(({ atoms }, m) => (starts[m].length > 1 ? atoms : []));
  let lastNumber = inChains.reduce((highest, { residue }) => Math.max(highest, Number.parseInt(residue, 10)), 0);
  const atomNames: string[] = [];
  const residues: Residue[] = [];
  for (const { molecule, count } of components) {
    const { atoms } = molecules[molecule];
    for (let copy = 0; copy < count; copy++) {
      for (const start of starts[molecule]) {
        const { residue, residueName: name } = atoms[start];
        if (starts[molecule].length === 1) lastNumber += 1;
        const number = starts[molecule].length === 1 ? lastNumber : Number.parseInt(residue, 10);
        const insertion = /[a-z]$/i.exec(residue)?.[0];
        residues.push({
          name,
          number,
          ...(insertion && { insertion }),
          firstAtom: atomNames.length + start,
          chain: molecule,
        });
      }
      for (const { name } of atoms) atomNames.push(name);
    }
  }
  const chains = molecules.map((_, segment) => ({ name: "", segment }));
  return { atomNames, residues, chains, segments: molecules.map(({ name }) => name) };
}

export interface Particles {
  /** Its types are the force field's, and differ further only by mass, so that the kernels' tables stay small. */
  readonly topology: Topology;
  /** For each of those, its index in `ResolvedSystem.types`. */
  readonly forceFieldTypes: readonly number[];
  /** Its types have the atoms' own names, as in the topology of a TPR or PSF file. */
  readonly named: Topology;
}

/** `masses` has each molecule's. */
export function particlesOf(system: ResolvedSystem, masses: readonly (readonly number[])[]): Particles {
  const hierarchy = hierarchyOf(system);
  const bonds = system.molecules.map(({ interactions }) => [
    ...chemicalBonds(interactions),
    ...waterBonds(interactions),
  ]);

  function topologyBy(
    labelOf: (atom: ResolvedAtom, typeName: string) => Pick<AtomType, "name" | "baseTypes">,
  ): [Topology, number[]] {
    const atomTypes: AtomType[] = [];
    const sources: number[] = [];
    const indices = new Map<string, number>();
    const typeOf = (atom: ResolvedAtom, mass: number): number => {
      const { name, atomicNumber = 0 } = system.types[atom.type];
      const label = labelOf(atom, name);
      const key = `${label.name} ${atom.type} ${mass}`;
      if (!indices.has(key)) {
        // A virtual hydrogen is still a hydrogen, though it has no mass.
        const element = elementOfNumber(atomicNumber)?.symbol ?? guessElement([atom.name, name], atom.mass);
        indices.set(key, atomTypes.length);
        atomTypes.push({ ...label, element, mass });
        sources.push(atom.type);
      }
      return indices.get(key) as number;
    };
    const molecules = system.molecules.map(({ name, atoms }, m) => ({
      name,
      atoms: atoms.map((atom, k) => ({ type: typeOf(atom, masses[m][k]), charge: atom.charge })),
      rigidBodies: [],
      bonds: bonds[m],
    }));
    return [{ atomTypes, molecules, components: system.components, hierarchy }, sources];
  }

  const [topology, forceFieldTypes] = topologyBy((_, name) => ({ name }));
  const [named] = topologyBy(({ name }, typeName) => ({ name, baseTypes: [typeName] }));
  return { topology, forceFieldTypes, named };
}
