import type { Header } from "../frame.ts";
import type { MoleculeTemplate, Topology } from "../topology.ts";
import { norm, subtract } from "../vector.ts";
import { bondReach } from "./covalent-radii.ts";

function allBonds({ atomTypes }: Topology, { atoms, bonds, rigidBodies }: MoleculeTemplate): MoleculeTemplate["bonds"] {
  const found = new Map<number, readonly [number, number]>();
  const join = (a: number, b: number): void => {
    const [low, high] = a < b ? [a, b] : [b, a];
    found.set(low * atoms.length + high, [low, high]);
  };
  for (const [a, b] of bonds) join(a, b);
  for (const { members, sites } of rigidBodies) {
    const reach = members.map((atom) => bondReach(atomTypes[atoms[atom].type].element));
    for (let i = 0; i < members.length; i++) {
      for (let j = 0; j < i; j++) {
        if (norm(subtract(sites[i], sites[j])) < reach[i] + reach[j]) join(members[i], members[j]);
      }
    }
  }
  return [...found.values()];
}

/** A rigid body holds together without bonds, so its definition rarely lists them. This finds them by distance. */
export function withRigidBonds(header: Header): Header {
  const { topology } = header;
  const molecules = topology.molecules.map((template) => ({ ...template, bonds: allBonds(topology, template) }));
  return { ...header, topology: { ...topology, molecules } };
}
