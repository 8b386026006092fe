// The Lorentz force on moving charges. It depends on the velocities, so it is no part of the Verlet step, and turns the
// momenta for half a step on either side of that.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  add,
  conjugate,
  cross,
  dot,
  KCAL_PER_EV,
  norm,
  quaternionAt,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { defineModule, type Motion } from "../module.ts";
import { labMomentsOf } from "../nonbonded/electrostatics/lab-moments.ts";
import type { LabMoments } from "../nonbonded/electrostatics/method.ts";
import { Carriers } from "../system/carriers.ts";
import { describeObject, type System } from "../system/system.ts";
import { vectorOption } from "../vector-option.ts";

/** 1 T is 10⁻⁵ V fs/Å². This is that in kcal fs/(mol e Å²). */
const TESLA = 1e-5 * KCAL_PER_EV;
const TOLERANCE = 1e-13;
const MOST_ITERATIONS = 60;

/** An object's charges in the field B at its centre: q = Σ qᵢ, p = Σ qᵢ dᵢ and s = Σ qᵢ dᵢ (dᵢ · B), for their arms d. */
interface Charges {
  readonly field: Vec3;
  charge: number;
  dipole: Vec3;
  second: Vec3;
}

function hasSettled(next: Vec3, last: Vec3): boolean {
  return norm(subtract(next, last)) <= TOLERANCE * norm(next);
}

export class LorentzForce {
  private readonly system: System;
  private readonly motion: Motion;
  private readonly moments: LabMoments;
  private readonly carriers: Carriers;

  constructor(system: System, motion: Motion, moments: LabMoments, carriers: Carriers) {
    this.system = system;
    this.motion = motion;
    this.moments = moments;
    this.carriers = carriers;
  }

  /** The field is in kcal fs/(mol e Å²). */
  halfStep(fieldAt: (position: Vec3) => Vec3): void {
    for (const [object, charges] of this.chargesOfObjects(fieldAt).entries()) {
      if (charges.charge !== 0 || this.carriers.rotates(object)) this.turn(object, charges);
    }
    this.motion.constrainMomenta("turned");
  }

  private chargesOfObjects(fieldAt: (position: Vec3) => Vec3): Charges[] {
    const { carriers, moments } = this;
    const { count, position } = this.system.objects;
    const all = Array.from(
      { length: count },
      (_, i): Charges => ({ field: fieldAt(vectorAt(position, i)), charge: 0, dipole: ZERO, second: ZERO }),
    );
    for (const [atom, charge] of moments.charges.entries()) {
      if (charge === 0) continue;
      const own = all[carriers.objectOf[atom]];
      const arm = carriers.arm(atom);
      own.charge += charge;
      own.dipole = add(own.dipole, scale(arm, charge));
      own.second = add(own.second, scale(arm, charge * dot(arm, own.field)));
    }
    for (const { atom, dipole, quadrupole } of moments.multipoles()) {
      const own = all[carriers.objectOf[atom]];
      const arm = carriers.arm(atom);
      const [x, y, z] = quadrupole.map((row) => 2 * dot(row, own.field));
      const ofDipole = add(scale(arm, dot(dipole, own.field)), scale(dipole, dot(arm, own.field)));
      own.dipole = add(own.dipole, dipole);
      own.second = add(own.second, add(ofDipole, [x, y, z]));
    }
    return all;
  }

  /**
   * F = (q v + ω × p) × B and τ = p × (v × B) + ω × s. They are taken at the mean of the old momenta and the new, where
   * they do no work at all.
   */
  private turn(object: number, { field, charge, dipole, second }: Charges): void {
    const { mass, velocity, angularMomentum, quaternion } = this.system.objects;
    const rotates = this.carriers.rotates(object);
    const toMiddle = (AMU_A2_PER_FS2_PER_KCAL * this.motion.clock.dt) / 4;
    const oldVelocity = vectorAt(velocity, object);
    const oldMomentum = rotates ? vectorAt(angularMomentum, object) : ZERO;
    let [v, j] = [oldVelocity, oldMomentum];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const [lastV, lastJ] = [v, j];
      const omega = this.carriers.angularVelocity(object, j);
      const force = cross(add(scale(lastV, charge), cross(omega, dipole)), field);
      v = add(oldVelocity, scale(force, toMiddle / mass[object]));
      if (rotates) {
        const torque = add(cross(dipole, cross(lastV, field)), cross(omega, second));
        j = add(oldMomentum, scale(rotate(conjugate(quaternionAt(quaternion, object)), torque), toMiddle));
      }
      if (!hasSettled(v, lastV) || !hasSettled(j, lastJ)) continue;
      velocity.set(subtract(scale(v, 2), oldVelocity), 3 * object);
      if (rotates) angularMomentum.set(subtract(scale(j, 2), oldMomentum), 3 * object);
      return;
    }
    const problem = `the magnetic field turns ${describeObject(this.system, object)} too far in one step`;
    throw new BlowUp(problem, "Lower dt, or the field.");
  }
}

export const magneticField = defineModule({
  name: "A magnetic field",
  keywords: { magneticField: vectorOption("A uniform field on moving charges and multipoles", "T") },
  control({ system, settings, description }, motion) {
    const inTesla = settings.values.magneticField;
    if (!inTesla?.some(Boolean)) return undefined;
    const field = scale(inTesla, TESLA);
    const lorentz = new LorentzForce(system, motion, labMomentsOf(system, description.nonbonded), new Carriers(system));
    return {
      beforeStep() {
        lorentz.halfStep(() => field);
        return {};
      },
      afterStep: () => lorentz.halfStep(() => field),
    };
  },
});
