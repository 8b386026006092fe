// Dipoles and directions of molecules, from their atoms. One of its objects stands for each molecule.
import { charge, type Snapshot, weightsOf, wholePositions } from "@simpipe/analysis";
import {
  add,
  cross,
  DEBYE_PER_E_A,
  dot,
  fromAxes,
  isAtom,
  kindOf,
  normalize,
  orientationOf,
  pickRows,
  type Quaternion,
  RunError,
  rotate,
  type StuntDoubles,
  scale,
  sizeOfUnit,
  subtract,
  type Vec3,
  vectorAt,
  weightedMean,
  ZERO,
} from "@simpipe/core";
import type { Need, Observable } from "../recipe.ts";
import { eachOf } from "./compose.ts";

const atomLists = new WeakMap<StuntDoubles, Map<number, number[]>>();

/** The atoms of the molecule that `index` belongs to. */
export function atomsAround(all: StuntDoubles, index: number): readonly number[] {
  let lists = atomLists.get(all);
  if (!lists) {
    lists = new Map(Array.from(all.molecule, (molecule) => [molecule, []]));
    for (let each = 0; each < all.count; each++) if (isAtom(all, each)) lists.get(all.molecule[each])?.push(each);
    atomLists.set(all, lists);
  }
  return lists.get(all.molecule[index]) ?? [];
}

/** `width` values for each molecule, from the unbroken positions of the atoms that `pick` gives. */
function ofWholeMolecules(
  snapshot: Snapshot,
  indices: Int32Array,
  { width, pick }: { width: number; pick(all: StuntDoubles, index: number): readonly number[] },
  measure: (points: Vec3[]) => ArrayLike<number>,
): Float64Array {
  const lists = Array.from(indices, (index) => pick(snapshot.all, index));
  const positions = wholePositions(snapshot, Int32Array.from(lists.flat()));
  let next = 0;
  return eachOf(indices, width, (_, n) => measure(lists[n].map(() => vectorAt(positions, next++))));
}

/** The first three atoms that have a mass. */
function leadingAtoms(all: StuntDoubles, index: number): readonly number[] {
  return atomsAround(all, index)
    .filter((atom) => kindOf(all, atom).mass !== 0)
    .slice(0, 3);
}

const SEVERAL_ATOMS: Need = {
  what: "orientation",
  remedy: "Give --topology with the molecules, or --seleoffset for the vector between two atoms.",
  has: ({ all }, index) => leadingAtoms(all, index).length > 1,
};

/** Three atoms whose angle has a cosine beyond this (about 15° from a line) span no reliable plane. */
const STRAIGHT = 0.966;

/** Whether each molecule that has a direction has a plane too. */
export function areBent(snapshot: Snapshot, indices: Int32Array): boolean {
  const isStraight = ([a, b, c]: Vec3[]): number[] => {
    if (!c) return [b ? 1 : 0];
    return [Math.abs(dot(normalize(subtract(b, a)), normalize(subtract(c, a)))) > STRAIGHT ? 1 : 0];
  };
  return !ofWholeMolecules(snapshot, indices, { width: 1, pick: leadingAtoms }, isStraight).includes(1);
}

/** z halves the angle at the first atom, and x is normal to the plane of the three: the axes of a rigid water. */
function frameOfThree([a, b, c]: Vec3[]): Quaternion {
  const toSecond = normalize(subtract(b, a));
  const toThird = normalize(subtract(c, a));
  const z = normalize(add(toSecond, toThird));
  const x = normalize(cross(toSecond, toThird));
  return fromAxes(x, cross(z, x), z);
}

export const molecularFrames: Observable = {
  width: 4,
  needs: { ...SEVERAL_ATOMS, has: ({ all }, index) => leadingAtoms(all, index).length === 3 },
  isCostly: true,
  values: (snapshot, indices) => ofWholeMolecules(snapshot, indices, { width: 4, pick: leadingAtoms }, frameOfThree),
};

/** From the first atom to the second. */
export const molecularAxes: Observable = {
  width: 3,
  needs: SEVERAL_ATOMS,
  isCostly: true,
  values: (snapshot, indices) =>
    ofWholeMolecules(snapshot, indices, { width: 3, pick: leadingAtoms }, ([a, b]) => normalize(subtract(b, a))),
};

/** The oxygen and then the hydrogens, or none if the molecule is no water. */
function waterAtoms(all: StuntDoubles, index: number): readonly number[] {
  const atoms = atomsAround(all, index).filter((atom) => kindOf(all, atom).mass !== 0);
  const ofElement = (element: string): number[] =>
    atoms.filter((atom) => all.topology.atomTypes[kindOf(all, atom).atomType].element === element);
  const [oxygens, hydrogens] = ["O", "H"].map(ofElement);
  return atoms.length <= 5 && oxygens.length === 1 && hydrogens.length === 2 ? [...oxygens, ...hydrogens] : [];
}

/** The two O–H vectors. */
export const waterBonds: Observable = {
  width: 6,
  needs: { what: "water molecule with hydrogens", has: ({ all }, index) => waterAtoms(all, index).length > 0 },
  isCostly: true,
  values: (snapshot, indices) =>
    ofWholeMolecules(snapshot, indices, { width: 6, pick: waterAtoms }, ([o, h1, h2]) => [
      ...subtract(h1, o),
      ...subtract(h2, o),
    ]),
};

/** An atom's own dipole, in units of charge × length. */
function pointDipole({ all, frame }: Snapshot, atom: number): Vec3 {
  if (frame.columns.dipole) return vectorAt(frame.columns.dipole, all.object[atom]);
  const { dipole } = all.topology.atomTypes[kindOf(all, atom).atomType];
  return dipole ? scale(rotate(orientationOf(all, frame, atom), dipole), 1 / DEBYE_PER_E_A) : ZERO;
}

function isPolar(snapshot: Snapshot, index: number): boolean {
  const { all, frame } = snapshot;
  const atoms = atomsAround(all, index);
  if (atoms.some((atom) => pointDipole(snapshot, atom).some((part) => part !== 0))) return true;
  if (atoms.length < 2) return false;
  const stored = all.topology.components.length === 0 ? frame.columns.charge : undefined;
  return atoms.some((atom) => frame.columns.fluctuatingCharge || (stored?.[atom] ?? kindOf(all, atom).charge) !== 0);
}

export const CHARGES_REMEDY =
  "Give --topology with molecules and charges, such as a .tpr, .psf, .prmtop or LAMMPS data file.";

/** Σ q (r − R) about each molecule's centre of mass R, and the atoms' own dipoles, in units of charge × length. */
export const molecularDipoles: Observable = {
  width: 3,
  needs: { what: "dipole", remedy: CHARGES_REMEDY, has: isPolar },
  isCostly: true,
  values(snapshot, indices) {
    const lists = Array.from(indices, (index) => atomsAround(snapshot.all, index));
    const atoms = Int32Array.from(lists.flat());
    const positions = wholePositions(snapshot, atoms);
    const charges = charge.measure(snapshot, atoms);
    const weights = weightsOf(snapshot, atoms);
    let next = 0;
    return eachOf(indices, 3, (_, n) => {
      const own = lists[n].map(() => next++);
      const points = own.map((k) => vectorAt(positions, k));
      const centre = weightedMean(points, [...pickRows(weights, own)]);
      const parts = own.map((k, m) =>
        add(scale(subtract(points[m], centre), charges[k]), pointDipole(snapshot, atoms[k])),
      );
      return parts.reduce(add);
    });
  },
};

/** One unit of charge × length in e Å, or NaN. */
export function sizeOfDipoleUnit({ charge, length }: Readonly<Record<string, string>>): number {
  return sizeOfUnit(charge) * sizeOfUnit(length);
}

/** The first of `selected` in each molecule. */
export function onePerMolecule(all: StuntDoubles, selected: Int32Array): Int32Array {
  const seen = new Set<number>();
  return selected.filter((index) => {
    const isFirst = !seen.has(all.molecule[index]);
    seen.add(all.molecule[index]);
    return isFirst;
  });
}

export function requireCharges(snapshot: Snapshot, atoms: Int32Array, flag: string): void {
  if (atoms.length === 0 || charge.measure(snapshot, atoms).some((value) => value !== 0)) return;
  throw new RunError(`${flag} needs charges, and none of the selected atoms has one`, CHARGES_REMEDY);
}
