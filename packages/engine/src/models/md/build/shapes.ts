// A molecule as a builder sees it: rigid, in the conformation that its definition gives, about its centre of mass.
import {
  type AtomType,
  add,
  freeAtoms,
  InputError,
  type MoleculeTemplate,
  NO_ROTATION,
  norm,
  type Place,
  type Quaternion,
  quote,
  rotate,
  scale,
  subtract,
  sum,
  type Vec3,
  weightedMean,
  ZERO,
} from "@simpipe/core";
import type { SystemDescription } from "../description.ts";

const SPHERES_IN_A_RING = 12;
/** Atoms closer than this, in Å, were given no positions of their own. */
const SAME_PLACE = 0.01;

export interface Sphere {
  readonly at: Vec3;
  readonly radius: number;
}

export interface Shape {
  readonly mass: number;
  /** Its integrable objects, in order. One that cannot turn has no orientation. */
  readonly objects: readonly { readonly at: Vec3; readonly orientation?: Quaternion }[];
  /** Where each of its atoms is. */
  readonly atoms: readonly Vec3[];
  /** The room that it takes up. */
  readonly spheres: readonly Sphere[];
}

/** An ellipsoid with half-axes a > b holds a sphere of radius b √(1 − t²/(a² − b²)) at t ≤ a − b²/a from its centre. */
function spheresAbout({ ellipsoid, radius }: AtomType): Sphere[] {
  if (!ellipsoid || ellipsoid.length === ellipsoid.width) return radius ? [{ at: ZERO, radius }] : [];
  const [a, b] = [Math.max, Math.min].map((pick) => pick(ellipsoid.length, ellipsoid.width) / 2);
  const around = (k: number): Vec3 => {
    const angle = (2 * Math.PI * k) / SPHERES_IN_A_RING;
    return [Math.cos(angle), Math.sin(angle), 0];
  };
  const isRod = ellipsoid.length > ellipsoid.width;
  const directions = isRod
    ? [1, -1].map((z): Vec3 => [0, 0, z])
    : Array.from({ length: SPHERES_IN_A_RING }, (_, k) => around(k));
  const farthest = a - (b * b) / a;
  const steps = Math.min(20, Math.ceil(farthest / b));
  const outer = Array.from({ length: steps }, (_, step) => (farthest * (step + 1)) / steps).flatMap((t) =>
    directions.map((direction) => ({ at: scale(direction, t), radius: b * Math.sqrt(1 - (t * t) / (a * a - b * b)) })),
  );
  return [{ at: ZERO, radius: b }, ...outer];
}

/** The room that an atom takes up. */
export function spheresOf(type: AtomType, position: Vec3, turn: Quaternion): Sphere[] {
  return spheresAbout(type).map(({ at, radius }) => ({ at: add(position, rotate(turn, at)), radius }));
}

function positionsIn({ name, atoms, bonds }: MoleculeTemplate, place: Place): Vec3[] {
  const positions = atoms.map(({ position }) => position ?? ZERO);
  const lacksOne = atoms.length > 1 && atoms.some(({ position }) => !position);
  if (!lacksOne && bonds.every(([a, b]) => norm(subtract(positions[a], positions[b])) > SAME_PLACE)) return positions;
  const remedy = "Give each of its atoms a position(x, y, z);, with the bonds and angles near their resting values.";
  throw new InputError(place, `the definition of ${quote(name)} does not say what shape it has`, remedy);
}

function shapeOf(template: MoleculeTemplate, atomTypes: readonly AtomType[], place: Place): Shape {
  const types = template.atoms.map(({ type }) => atomTypes[type]);
  const given = positionsIn(template, place);
  const masses = types.map((type) => type.mass ?? 0);
  const mass = sum(masses);
  if (!(mass > 0)) throw new InputError(place, `${quote(template.name)} has no mass`, "Give its atom types one.");
  const centre = weightedMean(given, masses);
  const positions = given.map((position) => subtract(position, centre));
  const turnOf = (atom: number): Quaternion => template.atoms[atom].orientation ?? NO_ROTATION;
  const objects = [
    ...freeAtoms(template).map((atom) => ({ at: positions[atom], orientation: types[atom].inertia && turnOf(atom) })),
    ...template.rigidBodies.map(({ members, sites }) => ({
      at: subtract(positions[members[0]], sites[0]),
      orientation: NO_ROTATION,
    })),
  ];
  const spheres = types.flatMap((type, atom) => spheresOf(type, positions[atom], turnOf(atom)));
  return { mass, objects, atoms: positions, spheres };
}

/** For each component. */
export function shapesOf({ topology, molecules }: SystemDescription, firstComponent = 0): Shape[] {
  return topology.components
    .slice(firstComponent)
    .map(({ molecule }) => shapeOf(topology.molecules[molecule], topology.atomTypes, molecules[molecule].place));
}

/** The shape of every molecule, in order. */
export function everyMolecule(shapes: readonly Shape[], counts: readonly number[]): Shape[] {
  return shapes.flatMap((shape, k) => new Array<Shape>(counts[k]).fill(shape));
}

export function massOf(shapes: readonly Shape[], counts: readonly number[]): number {
  return sum(shapes.map(({ mass }, k) => mass * counts[k]));
}
