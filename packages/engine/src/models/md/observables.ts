// Stats that a study may ask for, beyond the energies and the pressure.
import {
  add,
  cross,
  DEBYE_PER_E_A,
  G_PER_CM3_PER_AMU_PER_A3,
  InputError,
  latticeVectors,
  norm,
  option,
  type Row,
  scale,
  sum,
  type Vec3,
  vectorAt,
  wrapperOf,
} from "@simpipe/core";
import { defineModule } from "./module.ts";
import { addOuter, addVector, labMomentsOf } from "./nonbonded/electrostatics/lab-moments.ts";
import type { LabMoments } from "./nonbonded/electrostatics/method.ts";
import { placeOf } from "./settings.ts";
import { TENSOR_ENTRIES } from "./stats.ts";
import { hasIons } from "./system/ions.ts";
import { type System, volumeOf } from "./system/system.ts";

const UNITS = {
  density: "g/cm³",
  lengthA: "Å",
  lengthB: "Å",
  lengthC: "Å",
  area: "Å²",
  dipoleX: "D",
  dipoleY: "D",
  dipoleZ: "D",
  molecularDipoleX: "D",
  molecularDipoleY: "D",
  molecularDipoleZ: "D",
  ...Object.fromEntries(Object.keys(TENSOR_ENTRIES).map((axes) => [`quadrupole${axes}`, "D Å"])),
  currentX: "e Å/fs",
  currentY: "e Å/fs",
  currentZ: "e Å/fs",
};

/** The area is that of the face which the other two lattice vectors span. */
function boxStats(system: System, axis: number): Row {
  const { box, census } = system;
  const vectors = latticeVectors(box);
  const [lengthA, lengthB, lengthC] = vectors.map(norm);
  const area = norm(cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]));
  return { density: (G_PER_CM3_PER_AMU_PER_A3 * census.mass) / volumeOf(system), lengthA, lengthB, lengthC, area };
}

/** M = Σ q r + Σ μ. Positions are not wrapped, so molecules are whole and M does not jump. */
function dipoleStats({ atoms, world }: System, moments: LabMoments): Row {
  const total = new Float64Array(3);
  for (let i = 0; i < 3 * atoms.count; i++) total[i % 3] += moments.charges[Math.floor(i / 3)] * atoms.position[i];
  for (const { dipole } of moments.multipoles()) addVector(total, 0, dipole);
  world.sum(total);
  const [dipoleX, dipoleY, dipoleZ] = scale(vectorAt(total, 0), DEBYE_PER_E_A);
  return { dipoleX, dipoleY, dipoleZ };
}

/** Σ ½ q r ⊗ r + ½ (μ ⊗ r + r ⊗ μ) + Q. Each atom is wrapped into the box about the origin, as in OpenMD. */
function quadrupoleStats({ atoms, world, box, periodic }: System, moments: LabMoments): Row {
  const positions = atoms.position.slice();
  const wrap = wrapperOf(box);
  const total = new Float64Array(9);
  for (let atom = 0; atom < atoms.count; atom++) {
    if (periodic) wrap(positions, 3 * atom);
    const r = vectorAt(positions, atom);
    addOuter(total, moments.charges[atom] / 2, r, r);
  }
  for (const { atom, dipole, quadrupole } of moments.multipoles()) {
    const r = vectorAt(positions, atom);
    addOuter(total, 0.5, dipole, r);
    addOuter(total, 0.5, r, dipole);
    for (const [row, values] of quadrupole.entries()) addVector(total, row, values);
  }
  world.sum(total);
  return Object.fromEntries(
    Object.entries(TENSOR_ENTRIES).map(([axes, entry]) => [`quadrupole${axes}`, DEBYE_PER_E_A * total[entry]]),
  );
}

/** Σ Q ⟨a⟩ over the molecules, of their net charges and the mass-weighted means of a vector of each object. */
function overIons({ molecules, objects, world }: System, { charges }: LabMoments, vectors: Float64Array): Vec3 {
  const total = new Float64Array(3);
  for (let m = 0; m < molecules.count; m++) {
    const charge = sum(charges.subarray(molecules.firstAtom[m], molecules.firstAtom[m + 1]));
    let weighted: Vec3 = [0, 0, 0];
    let mass = 0;
    for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
      weighted = add(weighted, scale(vectorAt(vectors, i), objects.mass[i]));
      mass += objects.mass[i];
    }
    addVector(total, 0, scale(weighted, charge / mass));
  }
  world.sum(total);
  return vectorAt(total, 0);
}

/** J = Σ Q v, of the molecules' centres of mass. */
function currentStats(system: System, moments: LabMoments): Row {
  const [currentX, currentY, currentZ] = overIons(system, moments, system.objects.velocity);
  return { currentX, currentY, currentZ };
}

/** The box's dipole, and M − Σ Q R: the molecules' own dipoles about their centres of mass. */
function dipoleStatsWithIons(system: System, moments: LabMoments): Row {
  const whole = dipoleStats(system, moments);
  const [x, y, z] = scale(overIons(system, moments, system.objects.position), DEBYE_PER_E_A);
  return {
    ...whole,
    molecularDipoleX: whole.dipoleX - x,
    molecularDipoleY: whole.dipoleY - y,
    molecularDipoleZ: whole.dipoleZ - z,
  };
}

export const observables = defineModule({
  name: "More stats",
  keywords: {
    printBox: option.switch("Add the density, the box's lengths and its area across privilegedAxis"),
    accumulateBoxDipole: option.switch("Add the dipole of the whole box"),
    accumulateBoxQuadrupole: option.switch("Add its quadrupole"),
    printCurrent: option.switch("Add the current that charged molecules carry"),
  },
  units: UNITS,
  measures: true,
  control({ system, description, settings }, { hasVelocities }) {
    const { printBox, accumulateBoxDipole, accumulateBoxQuadrupole, printCurrent } = settings.values;
    if (printCurrent && !hasVelocities) {
      const remedy = "Use a trajectory that stores them, or --set printCurrent=false.";
      throw new InputError(placeOf(settings, "printCurrent"), "the current needs velocities", remedy);
    }
    const parts: (() => Row)[] = [];
    if (printBox) {
      const axis = "xyz".indexOf(settings.values.privilegedAxis);
      parts.push(() => boxStats(system, axis));
    }
    if (accumulateBoxDipole || accumulateBoxQuadrupole || printCurrent) {
      const moments = labMomentsOf(system, description.nonbonded);
      const dipoles = hasIons(description.topology) ? dipoleStatsWithIons : dipoleStats;
      if (accumulateBoxDipole) parts.push(() => dipoles(system, moments));
      if (accumulateBoxQuadrupole) parts.push(() => quadrupoleStats(system, moments));
      if (printCurrent) parts.push(() => currentStats(system, moments));
    }
    return parts.length > 0 ? { stats: () => Object.assign({}, ...parts.map((part) => part())) } : undefined;
  },
});
