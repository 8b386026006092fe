import { type MoleculeTemplate, norm, type StuntDoubles, subtract, type Topology } from "@simpipe/core";
import { bondReach } from "./covalent-radii.ts";

/** Each atom's later partners. A rigid body's definition rarely lists bonds, so those are found by distance. */
function templateBonds({ atomTypes }: Topology, { atoms, bonds, rigidBodies }: MoleculeTemplate): number[][] {
  const partners = atoms.map((): number[] => []);
  const reachOf = (atom: number): number => bondReach(atomTypes[atoms[atom].type].element);
  const join = (a: number, b: number): void => {
    if (!partners[Math.min(a, b)].includes(Math.max(a, b))) partners[Math.min(a, b)].push(Math.max(a, b));
  };
  for (const [a, b] of bonds) join(a, b);
  for (const { members, sites } of rigidBodies) {
    const reach = members.map(reachOf);
    for (let i = 0; i < members.length; i++) {
      for (let j = 0; j < i; j++) {
        if (norm(subtract(sites[i], sites[j])) < reach[i] + reach[j]) join(members[i], members[j]);
      }
    }
  }
  return partners;
}

/** The bonds between the StuntDoubles `indices`, as pairs of places in that list. Of a repeated one, the first counts. */
export function visibleBonds(all: StuntDoubles, indices: Int32Array): number[] {
  const { topology, kinds, kind } = all;
  const byTemplate = new Map(topology.molecules.map((template) => [template, templateBonds(topology, template)]));
  const partners = kinds.map(
    ({ template, indexInMolecule }) => template && byTemplate.get(template)?.[indexInMolecule],
  );
  const place = new Int32Array(all.count).fill(-1);
  for (let n = indices.length - 1; n >= 0; n--) place[indices[n]] = n;
  const pairs: number[] = [];
  indices.forEach((index, n) => {
    if (place[index] !== n) return;
    for (const partner of partners[kind[index]] ?? []) {
      const other = place[index - kinds[kind[index]].indexInMolecule + partner];
      if (other >= 0) pairs.push(n, other);
    }
  });
  return pairs;
}
