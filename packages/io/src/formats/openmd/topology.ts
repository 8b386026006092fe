import {
  type AtomType,
  conjugate,
  findElement,
  fromEulerAngles,
  guessElement,
  InputError,
  type MoleculeTemplate,
  NO_ROTATION,
  type Quaternion,
  RADIANS_PER_DEGREE,
  type RigidBodyTemplate,
  rotate,
  subtract,
  sum,
  type TemplateAtom,
  type Topology,
  UNIT_VECTORS,
  type Vec3,
  weightedMean,
  ZERO,
} from "@simpipe/core";
import type { ForceFieldAtomType } from "./force-field/types.ts";
import type { AtomGroup, MetaData, MoleculeDefinition } from "./metadata/types.ts";
import type { OpenMdSystem } from "./system.ts";

/** In lattice constants, by the names that tables give their lattices. Any other is taken for fcc. */
const NEIGHBOUR_DISTANCES: ReadonlyMap<string, number> = new Map([
  ["BCC", Math.sqrt(3) / 2],
  ["HCP", 1],
  ["SC", 1],
  ["DIAMOND", Math.sqrt(3) / 4],
]);

/** A metal atom is half as wide as the distance to its nearest neighbours. */
function radiusOf({ lennardJones, gayBerne, eam, suttonChen }: ForceFieldAtomType): number | undefined {
  if (gayBerne) return gayBerne.d / 2;
  if (lennardJones) return lennardJones.sigma / 2;
  if (suttonChen) return suttonChen.alpha / Math.SQRT2 / 2;
  if (!eam) return undefined;
  if ("parameters" in eam) return eam.parameters.re / 2;
  // Some tables give 0 for an element that has no lattice.
  if (eam.form === "setfl" && eam.latticeConstant <= 0) return undefined;
  return (eam.latticeConstant * (NEIGHBOUR_DISTANCES.get(eam.lattice) ?? Math.SQRT1_2)) / 2;
}

function toAtomType(type: ForceFieldAtomType): AtomType {
  const { name, baseTypes, mass, charge, inertia, dipole, quadrupole, gayBerne } = type;
  const sticky = type.sticky || type.stickyPower ? true : undefined;
  const element = sticky ? "O" : guessElement([name, ...baseTypes], mass);
  const ellipsoid = gayBerne && { length: gayBerne.l, width: gayBerne.d };
  return {
    name,
    baseTypes,
    element,
    mass,
    charge,
    radius: radiusOf(type),
    inertia,
    dipole,
    quadrupole,
    ellipsoid,
    sticky,
  };
}

/** OpenMD's Euler angles turn the molecule's frame into the atom's, which is the reverse of a template's rotation. */
function orientationFrom([phi, theta, psi]: Vec3): Quaternion {
  return conjugate(fromEulerAngles(phi * RADIANS_PER_DEGREE, theta * RADIANS_PER_DEGREE, psi * RADIANS_PER_DEGREE));
}

/** I = Σ m (r² 1 − r ⊗ r) + Σ Iₖ eₖ ⊗ eₖ, where eₖ are the axes of a member that has moments Iₖ of its own. */
function inertiaOf(types: readonly AtomType[], sites: readonly Vec3[], turns: readonly Quaternion[]): number[] {
  const tensor = new Array<number>(9).fill(0);
  const addOuter = (weight: number, v: Vec3): void => {
    for (let i = 0; i < 9; i++) tensor[i] += weight * v[Math.floor(i / 3)] * v[i % 3];
  };
  types.forEach(({ mass = 0, inertia = ZERO }, k) => {
    addOuter(-mass, sites[k]);
    for (let axis = 0; axis < 3; axis++) {
      tensor[4 * axis] += mass * Math.hypot(...sites[k]) ** 2;
      addOuter(inertia[axis], rotate(turns[k], UNIT_VECTORS[axis]));
    }
  });
  return tensor;
}

function toRigidBody(
  name: string,
  { members, place }: AtomGroup,
  atoms: readonly TemplateAtom[],
  atomTypes: readonly AtomType[],
): RigidBodyTemplate {
  const positions = members.map((member) => {
    const { position } = atoms[member];
    if (position) return position;
    throw new InputError(place, `atom ${member} of this rigid body has no position`, "Add position(x, y, z); to it.");
  });
  const types = members.map((member) => atomTypes[atoms[member].type]);
  const masses = types.map((type) => type.mass ?? 0);
  const mass = sum(masses);
  const centre = weightedMean(positions, mass > 0 ? masses : masses.map(() => 1));
  const sites = positions.map((position) => subtract(position, centre));
  const orientations = members.map((member, k) => (types[k].inertia && atoms[member].orientation) ?? NO_ROTATION);
  return { name, members, sites, orientations, mass, inertia: inertiaOf(types, sites, orientations) };
}

function assemble({ molecules, components }: MetaData, atomTypes: readonly AtomType[], chargeUnit: number): Topology {
  const indices = new Map(atomTypes.map(({ name }, index) => [name, index]));
  const toTemplate = (molecule: MoleculeDefinition): MoleculeTemplate => {
    const atoms = molecule.atoms.map(({ type, position, orientation, charge }) => ({
      type: indices.get(type) as number,
      position,
      orientation: orientation && orientationFrom(orientation),
      charge: charge === undefined ? undefined : charge * chargeUnit,
    }));
    const { name, rigidBodies, bonds } = molecule;
    return {
      name,
      atoms,
      rigidBodies: rigidBodies.map((body, index) => toRigidBody(`${name}_RB_${index}`, body, atoms, atomTypes)),
      bonds: bonds.map(({ members: [a, b] }) => [a, b]),
    };
  };
  const counts = components.map(({ molecule, count }) => ({ molecule, count }));
  return { atomTypes, molecules: molecules.map(toTemplate), components: counts };
}

export function topologyOf({ metadata, forceField }: OpenMdSystem): Topology {
  return assemble(metadata, forceField.atomTypes.map(toAtomType), forceField.options.chargeUnitScaling);
}

/** Without the force field: elements and masses go by the types' names, and an atom with an orientation can turn. */
export function guessedTopology(metadata: MetaData): Topology {
  const atoms = new Map(metadata.molecules.flatMap((molecule) => molecule.atoms).map((atom) => [atom.type, atom]));
  const atomTypes = [...atoms.values()].map(({ type: name, orientation }): AtomType => {
    const element = guessElement([name]);
    return { name, element, mass: findElement(element)?.mass, inertia: orientation && ZERO };
  });
  return assemble(metadata, atomTypes, 1);
}
