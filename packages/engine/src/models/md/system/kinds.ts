import {
  type AtomType,
  cross,
  dot,
  freeAtoms,
  fromAxes,
  InputError,
  type MoleculeTemplate,
  NO_ROTATION,
  type Place,
  type Quaternion,
  quote,
  type RigidBodyTemplate,
  type Topology,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import {
  diagonalMatrix,
  type Eigensystem,
  eigensystemOf,
  type Matrix,
  matrixFunction,
  transposed,
} from "../matrices.ts";

/** In amu Å². An axis with a smaller moment, such as that of a linear body, carries no energy. */
const VANISHING_MOMENT = 1e-6;

export interface Member {
  /** Index in the molecule. */
  readonly atom: number;
  readonly site: Vec3;
  readonly orientation: Quaternion;
}

/** What the integrable objects at one place in one kind of molecule have in common. */
export interface ObjectKind {
  /** The atom type's name, or the rigid body's. */
  readonly name: string;
  readonly template: MoleculeTemplate;
  readonly mass: number;
  /** The principal moments, with 0 for one that vanishes, and their axes in the body frame. Absent for a point atom. */
  readonly inertia?: Eigensystem;
  /** An atom is its own only member. */
  readonly members: readonly Member[];
  readonly isRigidBody: boolean;
}

async function principalMoments(tensor: Matrix): Promise<Eigensystem> {
  const { values, vectors } = await eigensystemOf(tensor);
  return { values: values.map((moment) => (moment > VANISHING_MOMENT ? moment : 0)), vectors };
}

async function atomKind(template: MoleculeTemplate, atom: number, type: AtomType): Promise<ObjectKind> {
  const { name, mass = 0 } = type;
  const inertia = type.inertia && (await principalMoments(diagonalMatrix(type.inertia)));
  const members = [{ atom, site: ZERO, orientation: NO_ROTATION }];
  return { name, template, mass, inertia, members, isRigidBody: false };
}

async function bodyKind(template: MoleculeTemplate, body: RigidBodyTemplate): Promise<ObjectKind> {
  const { name, mass, sites, orientations } = body;
  const members = body.members.map((atom, k) => ({ atom, site: sites[k], orientation: orientations[k] }));
  return { name, template, mass, inertia: await principalMoments(body.inertia), members, isRigidBody: true };
}

/** For each molecule template, the kinds of its objects in the order of their columns. Only its `virtualSites` may lack mass. */
export async function objectKinds(
  { molecules, atomTypes }: Topology,
  place: Place,
  virtualSites: readonly ReadonlySet<number>[],
): Promise<ObjectKind[][]> {
  const kindsOf = (template: MoleculeTemplate): Promise<ObjectKind[]> =>
    Promise.all([
      ...freeAtoms(template).map((atom) => atomKind(template, atom, atomTypes[template.atoms[atom].type])),
      ...template.rigidBodies.map((body) => bodyKind(template, body)),
    ]);
  const kinds = await Promise.all(molecules.map(kindsOf));
  const massless = kinds.flatMap((own, template) =>
    own.filter(({ mass, members }) => !(mass > 0) && !virtualSites[template]?.has(members[0].atom)),
  )[0];
  if (!massless) return kinds;
  throw new InputError(
    place,
    `${quote(massless.name)} in the molecule ${quote(massless.template.name)} has no mass, so it cannot move`,
    "Give it a mass in the force field, or make it a member of a rigid body.",
  );
}

export function degreesOfFreedom({ mass, inertia }: ObjectKind): number {
  if (mass === 0) return 0;
  return 3 + (inertia?.values.filter((moment) => moment > 0).length ?? 0);
}

/** 1/x, but 0 for an axis that carries no energy. */
export function inverseOrZero(value: number): number {
  return value > 0 ? 1 / value : 0;
}

/** ½ J · I⁻¹ J, in amu Å²/fs², for an angular momentum in the body frame. */
export function spinEnergy({ inertia }: ObjectKind, angularMomentum: Vec3): number {
  if (!inertia) return 0;
  const { values, vectors } = inertia;
  let twice = 0;
  for (let axis = 0; axis < 3; axis++) {
    twice +=
      dot([vectors[axis], vectors[3 + axis], vectors[6 + axis]], angularMomentum) ** 2 * inverseOrZero(values[axis]);
  }
  return twice / 2;
}

export const INERTIA_ROW = 16;

/** For rotation.as.ts: the inverse moments, the rotation from the principal frame to the body's, and I⁻¹ in the latter. */
export function inertiaRow({ inertia }: ObjectKind): number[] {
  if (!inertia) return new Array(INERTIA_ROW).fill(0);
  const [x, y] = [0, 1].map((axis) => vectorAt(transposed(inertia.vectors), axis));
  return [
    ...inertia.values.map(inverseOrZero),
    ...fromAxes(x, y, cross(x, y)),
    ...matrixFunction(inertia, inverseOrZero),
  ];
}
