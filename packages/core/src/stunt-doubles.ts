import { RunError } from "./errors.ts";
import { asFloat64, type Frame, objectCount } from "./frame.ts";
import { multiply, NO_ROTATION, normalizeQuaternion, type Quaternion, quaternionAt, rotate } from "./quaternion.ts";
import { freeAtoms, type MoleculeTemplate, type Topology } from "./topology.ts";
import { DEBYE_PER_E_A } from "./units.ts";
import { add, cross, scale, type Vec3, vectorAt, ZERO } from "./vector.ts";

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
  let [next, nextMolecule, nextObject] = [0, 0, 0];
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
  if (topology.components.length === 0) return fromColumns(topology, frame);
  const found = fixedStuntDoubles.get(topology) ?? fromTemplates(topology);
  fixedStuntDoubles.set(topology, found);
  return found;
}

export function requireColumn(frame: Frame, name: string): Float64Array {
  const column = frame.columns[name];
  if (column) return asFloat64(column);
  throw new RunError(
    `the frame at step ${frame.step} has no "${name}" column`,
    `It has: ${Object.keys(frame.columns).join(", ")}. Use a trajectory that stores ${name}.`,
  );
}

/** Lab positions of the StuntDoubles `indices`, three numbers each. */
export function positionsOf(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Float64Array {
  const position = requireColumn(frame, "position");
  const q = frame.columns.quaternion;
  const out = new Float64Array(3 * indices.length);
  for (let n = 0; n < indices.length; n++) {
    const row = all.object[indices[n]];
    for (let axis = 0; axis < 3; axis++) out[3 * n + axis] = position[3 * row + axis];
    const site = all.kinds[all.kind[indices[n]]].member?.site;
    if (site) addRotated(out, 3 * n, q ?? requireColumn(frame, "quaternion"), 4 * row, site);
  }
  return out;
}

/** `rotate` without allocation, for a quaternion that a text format may have rounded off unit length. */
function addRotated(out: Float64Array, at: number, q: ArrayLike<number>, from: number, v: Vec3): void {
  const w = q[from];
  const x = q[from + 1];
  const y = q[from + 2];
  const z = q[from + 3];
  const twice = 2 / (w * w + x * x + y * y + z * z);
  const tx = twice * (y * v[2] - z * v[1]);
  const ty = twice * (z * v[0] - x * v[2]);
  const tz = twice * (x * v[1] - y * v[0]);
  out[at] += v[0] + w * tx + y * tz - z * ty;
  out[at + 1] += v[1] + w * ty + z * tx - x * tz;
  out[at + 2] += v[2] + w * tz + x * ty - y * tx;
}

/** Turns a StuntDouble's own frame into the lab frame. A point atom outside any rigid body is not rotated. */
export function orientationOf(all: StuntDoubles, frame: Frame, index: number): Quaternion {
  const { directional, member } = all.kinds[all.kind[index]];
  if (!directional && !member) return NO_ROTATION;
  const column = frame.columns.quaternion ?? requireColumn(frame, "quaternion");
  const own = normalizeQuaternion(quaternionAt(column, all.object[index]));
  return member ? multiply(own, member.orientation) : own;
}

/** In the StuntDouble's own frame, in Debye. A rigid body's comes from its members' charges and dipoles. */
export function bodyDipoleOf(all: StuntDoubles, kind: StuntDoubleKind): Vec3 {
  if (kind.atomType >= 0) return all.topology.atomTypes[kind.atomType].dipole ?? ZERO;
  const template = kind.template as MoleculeTemplate;
  const { members, sites, orientations } = template.rigidBodies[kind.body];
  return members.reduce((total: Vec3, atom, k) => {
    const type = all.topology.atomTypes[template.atoms[atom].type];
    const charge = template.atoms[atom].charge ?? type.charge ?? 0;
    return add(add(total, scale(sites[k], charge * DEBYE_PER_E_A)), rotate(orientations[k], type.dipole ?? ZERO));
  }, ZERO);
}

/** Lab velocities. A member of a rigid body moves at v + ω × r, with ω = J/I about each body axis. */
export function velocitiesOf(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Float64Array {
  const velocity = requireColumn(frame, "velocity");
  const out = new Float64Array(3 * indices.length);
  for (let n = 0; n < indices.length; n++) {
    const row = all.object[indices[n]];
    for (let axis = 0; axis < 3; axis++) out[3 * n + axis] = velocity[3 * row + axis];
    const { member, template, body } = all.kinds[all.kind[indices[n]]];
    if (!member || !template) continue;
    const { inertia } = template.rigidBodies[body];
    const momentum = vectorAt(frame.columns.angularMomentum ?? requireColumn(frame, "angularMomentum"), row);
    const rate = (axis: number): number => (inertia[4 * axis] > 1e-6 ? momentum[axis] / inertia[4 * axis] : 0);
    addRotated(out, 3 * n, frame.columns.quaternion, 4 * row, cross([rate(0), rate(1), rate(2)], member.site));
  }
  return out;
}
