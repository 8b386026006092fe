import type { Communicator, Heap, Kernel } from "@simpipe/compute";
import { type Box, boxVolume, InputError, type Place, type Topology } from "@simpipe/core";
import type { Atoms, ForceContext, OwnMolecules } from "../force-term.ts";
import { degreesOfFreedom, INERTIA_ROW, inertiaRow, type ObjectKind, objectKinds } from "./kinds.ts";

type MotionKernel =
  | "addAlongZ"
  | "addRandomMomenta"
  | "clear"
  | "gatherForces"
  | "memberVirial"
  | "moments"
  | "move"
  | "placeAtoms"
  | "scaleAndShift"
  | "spin"
  | "transform"
  | "twiceRotationalEnergy"
  | "twiceTranslationalEnergy";

/** This rank's integrable objects. Without rigid bodies they are its atoms, and share their arrays. */
export interface Objects extends Atoms {
  /** Index in `System.kinds`. */
  readonly kind: Int32Array;
  /** The row in a frame's columns. */
  readonly globalIndex: Int32Array;
  readonly mass: Float64Array;
  /** In Å/fs. */
  readonly velocity: Float64Array;
  /** In the body frame, in amu Å²/fs. Like `quaternion` and `torque`, it is empty if nothing rotates. */
  readonly angularMomentum: Float64Array;
  /** For each object that rotates: its index, and the address of its kind's `inertiaRow`. */
  readonly rotors: Int32Array;
}

export interface Molecules extends OwnMolecules {
  /** Index in `Objects` of its first object, and one more entry for the end. */
  readonly firstObject: Int32Array;
}

/** The tables of members.as.ts. */
export interface Bodies {
  readonly members: Int32Array;
  readonly siteAtoms: Int32Array;
  readonly sites: Float64Array;
}

/** Counts over all ranks. */
export interface Census {
  readonly molecules: number;
  readonly objects: number;
  readonly mass: number;
  /** Before constraints and conserved momentum are taken off. */
  readonly degreesOfFreedom: number;
}

export interface System extends ForceContext {
  readonly molecules: Molecules;
  readonly objects: Objects;
  readonly kinds: readonly ObjectKind[];
  /** Absent where there are no rigid bodies. */
  readonly bodies?: Bodies;
  readonly rotates: boolean;
  readonly census: Census;
  readonly kernels: Record<MotionKernel, Kernel>;
  /** Sixteen values for each thread, for a kernel's sums or small arguments. */
  readonly scratch: Float64Array;
  box: Box;
  /** Where a hull takes the place of the box. */
  hullVolume?: number;
}

/** In Å³. */
export function volumeOf({ box, hullVolume }: System): number {
  return hullVolume ?? boxVolume(box);
}

type Surroundings = Pick<System, "pool" | "world" | "precision" | "topology" | "periodic" | "box">;
type KindsByTemplate = readonly (readonly ObjectKind[])[];

/** Adds `perMolecule` of its template for every molecule in the whole system. */
export function totalOver({ components }: Topology, perMolecule: (template: number) => number): number {
  return components.reduce((total, { molecule, count }) => total + count * perMolecule(molecule), 0);
}

function censusOf(topology: Topology, kinds: KindsByTemplate): Census {
  const total = (perObject: (kind: ObjectKind) => number): number =>
    totalOver(topology, (template) => kinds[template].reduce((sum, kind) => sum + perObject(kind), 0));
  return {
    molecules: totalOver(topology, () => 1),
    objects: total(() => 1),
    mass: total(({ mass }) => mass),
    degreesOfFreedom: total(degreesOfFreedom),
  };
}

/** This rank's molecules, and for each the row of its first object in a frame's columns. */
function dealMolecules(
  heap: Heap,
  { rank, size }: Communicator,
  topology: Topology,
  kinds: KindsByTemplate,
): [Molecules, Int32Array] {
  const count = Math.max(0, Math.ceil((totalOver(topology, () => 1) - rank) / size));
  const template = heap.i32(count);
  const firstAtom = heap.i32(count + 1);
  const firstObject = heap.i32(count + 1);
  const firstRow = new Int32Array(count);
  let own = 0;
  let index = 0;
  let row = 0;
  for (const { molecule, count: copies } of topology.components) {
    for (let copy = 0; copy < copies; copy++, row += kinds[molecule].length) {
      const isOwn = index % size === rank;
      index += 1;
      if (!isOwn) continue;
      template[own] = molecule;
      firstRow[own] = row;
      firstAtom[own + 1] = firstAtom[own] + topology.molecules[molecule].atoms.length;
      firstObject[own + 1] = firstObject[own] + kinds[molecule].length;
      own++;
    }
  }
  return [{ count, template, firstAtom, firstObject }, firstRow];
}

/** The kernels take objects in pairs, so there is room for one more. */
function padded(heap: Heap, width: number, count: number, fill = 0): Float64Array {
  return heap
    .f64(width * (count + 1))
    .fill(fill, width * count)
    .subarray(0, width * count);
}

function allocateAtoms(heap: Heap, count: number, directional: boolean): Atoms {
  const oriented = directional ? count : 0;
  const position = padded(heap, 3, count);
  const force = padded(heap, 3, count);
  return { count, position, force, quaternion: heap.f64(4 * oriented), torque: heap.f64(3 * oriented) };
}

/** 0, and then the running total of `sizes`. */
export function offsetsOf(sizes: readonly number[]): number[] {
  const offsets = [0];
  for (const size of sizes) offsets.push(offsets[offsets.length - 1] + size);
  return offsets;
}

function rotorsOf(heap: Heap, kind: Int32Array, kinds: readonly ObjectKind[]): Int32Array {
  const rows = heap.copyF64(kinds.flatMap(inertiaRow));
  let count = 0;
  for (let i = 0; i < kind.length; i++) if (kinds[kind[i]].inertia) count++;
  const rotors = heap.i32(2 * count);
  for (let i = 0, next = 0; next < rotors.length; i++) {
    if (!kinds[kind[i]].inertia) continue;
    rotors[next++] = i;
    rotors[next++] = rows.byteOffset + rows.BYTES_PER_ELEMENT * INERTIA_ROW * kind[i];
  }
  return rotors;
}

function objectsOf(
  heap: Heap,
  arrays: Atoms,
  molecules: Molecules,
  firstRow: Int32Array,
  byTemplate: KindsByTemplate,
): Objects {
  const { count } = arrays;
  const kinds = byTemplate.flat();
  const firstKind = offsetsOf(byTemplate.map((each) => each.length));
  const kind = heap.i32(count);
  const globalIndex = heap.i32(count);
  const mass = padded(heap, 1, count, 1);
  for (let m = 0, i = 0; m < molecules.count; m++) {
    for (let k = 0; i < molecules.firstObject[m + 1]; i++, k++) {
      kind[i] = firstKind[molecules.template[m]] + k;
      globalIndex[i] = firstRow[m] + k;
      mass[i] = kinds[kind[i]].mass;
    }
  }
  const velocity = padded(heap, 3, count);
  const angularMomentum = heap.f64(arrays.torque.length);
  return { ...arrays, kind, globalIndex, mass, velocity, angularMomentum, rotors: rotorsOf(heap, kind, kinds) };
}

function bodiesOf(heap: Heap, molecules: Molecules, { count, kind }: Objects, kinds: readonly ObjectKind[]): Bodies {
  const firstSite = offsetsOf(kinds.map((each) => each.members.length));
  const members = heap.i32(3 * count);
  for (let m = 0, i = 0; m < molecules.count; m++) {
    for (; i < molecules.firstObject[m + 1]; i++) {
      members[3 * i] = molecules.firstAtom[m];
      members[3 * i + 1] = firstSite[kind[i]];
      members[3 * i + 2] = firstSite[kind[i] + 1];
    }
  }
  const rows = kinds.flatMap((each) => each.members);
  const sites = heap.copyF64(rows.flatMap(({ site, orientation }) => [...site, ...orientation]));
  return { members, siteAtoms: heap.copyI32(rows.map(({ atom }) => atom)), sites };
}

/** Lays out this rank's share of a system in the pool's heap. `loadColumns` then gives it a state. */
export async function createSystem(
  surroundings: Surroundings,
  place: Place,
  virtualSites: readonly ReadonlySet<number>[] = [],
): Promise<System> {
  const { pool, world, topology } = surroundings;
  const { heap } = pool;
  const byTemplate = await objectKinds(topology, place, virtualSites);
  const kinds = byTemplate.flat();
  const [molecules, firstRow] = dealMolecules(heap, world, topology, byTemplate);
  const directional = topology.atomTypes.some(({ inertia }) => inertia);
  const atoms = allocateAtoms(heap, molecules.firstAtom[molecules.count], directional);
  const hasBodies = kinds.some(({ isRigidBody }) => isRigidBody);
  const arrays = hasBodies ? allocateAtoms(heap, molecules.firstObject[molecules.count], true) : atoms;
  const objects = objectsOf(heap, arrays, molecules, firstRow, byTemplate);
  return {
    ...surroundings,
    molecules,
    atoms,
    objects,
    kinds,
    bodies: hasBodies ? bodiesOf(heap, molecules, objects, kinds) : undefined,
    rotates: hasBodies || directional,
    census: censusOf(topology, byTemplate),
    kernels: pool.load("md-motion"),
    scratch: heap.f64(16 * pool.threads),
  };
}

/** The value of a block's molIndex, if it names a molecule. */
export function checkedMolecule({ census }: System, index: number | undefined, place: Place): number {
  if (index !== undefined && index < census.molecules) return index;
  const problem = index === undefined ? "this block has no molIndex" : `molIndex is ${index}`;
  throw new InputError(place, problem, `Give one from 0 to ${census.molecules - 1}.`);
}

/** The objects of molecule `index` of the whole system: none, if it is another rank's. */
export function objectsOfMolecule({ molecules, world }: System, index: number): number[] {
  if (index % world.size !== world.rank) return [];
  const own = Math.floor(index / world.size);
  const first = molecules.firstObject[own];
  return Array.from({ length: molecules.firstObject[own + 1] - first }, (_, k) => first + k);
}

/** For messages. Atoms with names are counted from 1, as in the files that name them. */
export function describeObject({ objects, kinds, topology, bodies }: System, object: number): string {
  const { name, template } = kinds[objects.kind[object]];
  const { hierarchy } = topology;
  if (hierarchy && !bodies) {
    const atom = objects.globalIndex[object];
    const residue = hierarchy.residues.findLast(({ firstAtom }) => firstAtom <= atom);
    return `atom ${atom + 1} (${hierarchy.atomNames[atom]} of ${residue?.name} ${residue?.number})`;
  }
  return `object ${objects.globalIndex[object]} (${name} of a ${template.name} molecule)`;
}
