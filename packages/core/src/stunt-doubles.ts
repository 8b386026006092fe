import { type Frame, objectCount, topologyAt } from "./frame.ts";
import type { Quaternion } from "./quaternion.ts";
import { freeAtoms, type MoleculeTemplate, type Topology } from "./topology.ts";
import type { Vec3 } from "./vector.ts";

/** All that StuntDoubles at the same place in the same kind of molecule have in common. */
export interface StuntDoubleKind {
  /** The atom type's name, or the rigid body's. */
  readonly name: string;
  /** Index in `Topology.atomTypes`, or −1 for a rigid body. */
  readonly atomType: number;
  /** Absent where the topology has no molecule templates. */
  readonly template?: MoleculeTemplate;
  /** Its index in the molecule, where atoms come before rigid bodies. */
  readonly indexInMolecule: number;
  /** For a rigid body or a member of one, the body's index in the template; otherwise −1. */
  readonly body: number;
  /** For a member of a rigid body, its place and its frame in the body's frame. */
  readonly member?: { readonly site: Vec3; readonly orientation: Quaternion };
  /** NaN where the source does not say. */
  readonly mass: number;
  readonly charge: number;
  /** Whether it has an orientation of its own: a directional atom or a rigid body. */
  readonly directional: boolean;
}

/**
 * Everything that can be selected, as OpenMD calls them: atoms, directional atoms and rigid bodies.
 * They run molecule after molecule, each with its atoms first and its rigid bodies after.
 */
export interface StuntDoubles {
  readonly topology: Topology;
  readonly count: number;
  readonly kinds: readonly StuntDoubleKind[];
  /** For each StuntDouble: its index in `kinds`. */
  readonly kind: Int32Array;
  /** …the index of its molecule. */
  readonly molecule: Int32Array;
  /** …the row of the frame's columns that moves it: its own, or its rigid body's. */
  readonly object: Int32Array;
}

function atomKind(topology: Topology, atomType: number): StuntDoubleKind {
  const { name, mass = Number.NaN, charge = 0, inertia } = topology.atomTypes[atomType];
  return { name, atomType, indexInMolecule: 0, body: -1, mass, charge, directional: inertia !== undefined };
}

function templateKinds(topology: Topology, template: MoleculeTemplate): StuntDoubleKind[] {
  const atoms = template.atoms.map((atom, indexInMolecule): StuntDoubleKind => {
    const kind = atomKind(topology, atom.type);
    return { ...kind, template, indexInMolecule, charge: atom.charge ?? kind.charge };
  });
  const bodies = template.rigidBodies.map(({ name, members, sites, orientations, mass }, body): StuntDoubleKind => {
    members.forEach((atom, k) => {
      atoms[atom] = { ...atoms[atom], body, member: { site: sites[k], orientation: orientations[k] } };
    });
    const charge = members.reduce((total, atom) => total + atoms[atom].charge, 0);
    return {
      name,
      atomType: -1,
      template,
      indexInMolecule: atoms.length + body,
      body,
      mass,
      charge,
      directional: true,
    };
  });
  return [...atoms, ...bodies];
}

function fromTemplates(topology: Topology): StuntDoubles {
  const perTemplate = topology.molecules.map((template) => templateKinds(topology, template));
  const count = topology.components.reduce((total, part) => total + part.count * perTemplate[part.molecule].length, 0);
  const [kind, molecule, object] = [0, 1, 2].map(() => new Int32Array(count));
  const kinds: StuntDoubleKind[] = [];
  let next = 0;
  let nextMolecule = 0;
  let nextObject = 0;
  for (const component of topology.components) {
    const template = topology.molecules[component.molecule];
    const own = perTemplate[component.molecule];
    const free = new Map(freeAtoms(template).map((atom, row) => [atom, row]));
    const rows = own.map(({ body, indexInMolecule }) => free.get(indexInMolecule) ?? free.size + body);
    const firstKind = kinds.length;
    for (const each of own) kinds.push(each);
    for (let copy = 0; copy < component.count; copy++, nextMolecule++) {
      for (let k = 0; k < own.length; k++, next++) {
        kind[next] = firstKind + k;
        molecule[next] = nextMolecule;
        object[next] = nextObject + rows[k];
      }
      nextObject += free.size + template.rigidBodies.length;
    }
  }
  return { topology, count, kinds, kind, molecule, object };
}

function fromColumns(topology: Topology, frame: Frame): StuntDoubles {
  const count = objectCount(frame);
  const object = new Int32Array(count);
  for (let i = 0; i < count; i++) object[i] = i;
  const { type, molecule } = frame.columns;
  const kinds = topology.atomTypes.map((_, atomType) => atomKind(topology, atomType));
  const kind = type ? new Int32Array(type) : new Int32Array(count);
  return { topology, count, kinds, kind, molecule: molecule ? new Int32Array(molecule) : object, object };
}

const fixedStuntDoubles = new WeakMap<Topology, StuntDoubles>();

/** With molecule templates, every frame gets the same object back, so work that depends only on it can be kept. */
export function stuntDoublesOf(topology: Topology, frame: Frame): StuntDoubles {
  if (topology.components.length === 0) return fromColumns(topologyAt(topology, frame), frame);
  const found = fixedStuntDoubles.get(topology) ?? fromTemplates(topology);
  fixedStuntDoubles.set(topology, found);
  return found;
}
