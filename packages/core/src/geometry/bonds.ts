import type { Frame, Header } from "../frame.ts";
import { kindOf } from "../selected-objects.ts";
import type { StuntDoubles } from "../stunt-doubles.ts";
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

/** The molecules' bonds and the frame's links between the StuntDoubles `indices`, as pairs of places in that list. */
export function bondsAmong(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Int32Array {
  const place = new Int32Array(all.count).fill(-1);
  for (let n = 0; n < indices.length; n++) place[indices[n]] = n;
  const bonds: number[] = [];
  const join = (a: number, b: number): void => {
    if (place[a] >= 0 && place[b] >= 0) bonds.push(place[a], place[b]);
  };
  const ofRow = new Int32Array(all.count);
  for (let index = 0; index < all.count; index++) {
    const { template, indexInMolecule, member } = kindOf(all, index);
    if (!member) ofRow[all.object[index]] = index;
    if (template && indexInMolecule === 0) for (const [a, b] of template.bonds) join(index + a, index + b);
  }
  const { links = [] } = frame.columns;
  for (let k = 0; k + 1 < links.length; k += 2) join(ofRow[links[k]], ofRow[links[k + 1]]);
  return Int32Array.from(bonds);
}
