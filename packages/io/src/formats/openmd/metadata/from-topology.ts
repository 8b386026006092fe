import { type Frame, type MoleculeTemplate, objectCount, type Topology, ZERO } from "@simpipe/core";
import type { MetaData, MoleculeDefinition } from "./types.ts";

/** Objects that frames describe become molecules of one atom, with a component for each run of one type. */
export function withMolecules(topology: Topology, frame: Frame): Topology {
  if (topology.components.length) return topology;
  const components: { molecule: number; count: number }[] = [];
  for (let object = 0; object < objectCount(frame); object++) {
    const molecule = frame.columns.type?.[object] ?? 0;
    const last = components.at(-1);
    if (last?.molecule === molecule) last.count++;
    else components.push({ molecule, count: 1 });
  }
  const molecules = topology.atomTypes.map(({ name }, type) => ({
    name,
    atoms: [{ type, position: ZERO }],
    rigidBodies: [],
    bonds: [],
  }));
  return { ...topology, molecules, components };
}

/** For a trajectory that did not come from OpenMD's files: its molecules, with no force field and no keyword. */
export function metaDataOf({ atomTypes, molecules, components }: Topology, file: string): MetaData {
  const place = { file };
  const define = ({ name, atoms, bonds, rigidBodies }: MoleculeTemplate, index: number): MoleculeDefinition => {
    // Molecules of one name may differ, as two chains of a segment do, and OpenMD wants a name for each.
    const namesakes = molecules.slice(0, index).filter((earlier) => earlier.name === name).length;
    const sites = new Map(rigidBodies.flatMap((body) => body.members.map((atom, k) => [atom, body.sites[k]] as const)));
    return {
      name: namesakes ? `${name}_${namesakes + 1}` : name,
      atoms: atoms.map(({ type, position, charge }, atom) => ({
        type: atomTypes[type].name,
        position: sites.get(atom) ?? position,
        orientation: atomTypes[type].inertia && ZERO,
        charge,
        place,
      })),
      bonds: bonds.map((members) => ({ members, place })),
      rigidBodies: rigidBodies.map(({ members }) => ({ members, place })),
      ...{ bends: [], torsions: [], inversions: [], cutoffGroups: [], constraints: [], place },
    };
  };
  const placed = components.map((component) => ({ ...component, place }));
  return { file, version: 2, keywords: [], blocks: [], molecules: molecules.map(define), components: placed };
}
