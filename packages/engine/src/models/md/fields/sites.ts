// What an electric field that varies in space does to charges, point dipoles and point quadrupoles.
import { add, cross, dot, scale, subtract, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { ForceReport } from "../force-term.ts";
import { applied, type Matrix, transposed } from "../matrices.ts";
import { addOuter, addVector } from "../nonbonded/electrostatics/lab-moments.ts";
import type { LabMoments, Multipole } from "../nonbonded/electrostatics/method.ts";
import type { System } from "../system/system.ts";
import { addOuterAt } from "../tally.ts";

/** At one place, in kcal/mol, Å and e. */
export interface LocalField {
  readonly potential: number;
  readonly field: Vec3;
  /** Row k is ∂E/∂xₖ. */
  readonly gradient: Matrix;
}

/** At an atom's position. `centre` is its molecule's centre of mass. */
type ElectricField = (position: Vec3, centre: Vec3) => LocalField;

export interface Action {
  readonly force: Vec3;
  readonly torque: Vec3;
  readonly energy: number;
}

/** U = q φ − μ · E − Q : ∇E, F = q E + (μ · ∇) E and τ = μ × E + 2 Q × ∇E. */
function actionOn(
  charge: number,
  multipole: Multipole | undefined,
  { potential, field, gradient }: LocalField,
): Action {
  if (!multipole) return { force: scale(field, charge), torque: ZERO, energy: charge * potential };
  const { dipole, quadrupole } = multipole;
  let torque = cross(dipole, field);
  let energy = charge * potential - dot(dipole, field);
  for (const [k, row] of quadrupole.entries()) {
    torque = add(torque, scale(cross(row, vectorAt(gradient, k)), 2));
    energy -= dot(row, vectorAt(gradient, k));
  }
  return { force: add(scale(field, charge), applied(transposed(gradient), dipole)), torque, energy };
}

function centreOfMolecule({ molecules, objects }: System, molecule: number): Vec3 {
  let moment = ZERO;
  let mass = 0;
  for (let i = molecules.firstObject[molecule]; i < molecules.firstObject[molecule + 1]; i++) {
    moment = add(moment, scale(vectorAt(objects.position, i), objects.mass[i]));
    mass += objects.mass[i];
  }
  return scale(moment, 1 / mass);
}

/**
 * Adds the field's forces and torques to this rank's atoms, and tells `note` of each. In the virial a molecule's net force
 * acts at its centre of mass and adds nothing, which keeps the pressure independent of the origin.
 */
export function applyField(
  system: System,
  moments: LabMoments,
  fieldAt: ElectricField,
  report: ForceReport | undefined,
  note: (atom: number, action: Action) => void,
): void {
  const { molecules, atoms } = system;
  const multipoles = new Map(moments.multipoles().map((multipole) => [multipole.atom, multipole]));
  for (let m = 0; m < molecules.count; m++) {
    const centre = centreOfMolecule(system, m);
    for (let atom = molecules.firstAtom[m]; atom < molecules.firstAtom[m + 1]; atom++) {
      const position = vectorAt(atoms.position, atom);
      const local = fieldAt(position, centre);
      const action = actionOn(moments.charges[atom], multipoles.get(atom), local);
      addVector(atoms.force, atom, action.force);
      if (multipoles.has(atom)) addVector(atoms.torque, atom, action.torque);
      if (moments.fluctuating) moments.fluctuating.gradient[atom] += local.potential;
      note(atom, action);
      if (!report) continue;
      const arm = subtract(position, centre);
      addOuter(report.virial, 1, arm, action.force);
      if (report.tally) addOuterAt(report.tally.virial, atom, 1, arm, action.force);
      report.tally?.addProbe(atom, local.potential, local.field);
    }
  }
}
