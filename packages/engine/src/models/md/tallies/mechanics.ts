// The stress of each object and the heat flux, from a tally and the present motion. As in the pressure, a rigid body is
// one whole, and so are atoms that fixed distances join: the forces that hold a whole together never need to be known.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  add,
  cross,
  dot,
  quaternionAt,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import type { Rattle } from "../constraints/rattle.ts";
import { addVector } from "../nonbonded/electrostatics/lab-moments.ts";
import { ATM_PER_KCAL_PER_A3 } from "../pressure.ts";
import { Carriers } from "../system/carriers.ts";
import { type System, volumeOf } from "../system/system.ts";
import { addOuterAt, type Tally } from "../tally.ts";

/** The rows and columns of xx, yy, zz, xy, xz and yz. */
const STRESS_ENTRIES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

/** Adds the product of an atom's tensor with a vector. */
function addProduct(total: Float64Array, tensors: Float64Array, atom: number, vector: Vec3): void {
  for (let row = 0; row < 3; row++) total[row] += dot(vectorAt(tensors, 3 * atom + row), vector);
}

export class Mechanics {
  readonly objectOf: Int32Array;
  private readonly system: System;
  private readonly rattle?: Rattle;
  private readonly carriers: Carriers;

  constructor(system: System, rattle?: Rattle) {
    this.system = system;
    this.rattle = rattle;
    this.carriers = new Carriers(system);
    this.objectOf = this.carriers.objectOf;
  }

  /** Moves the forces on members to their bodies' centres. Call it when the atoms have all their forces. */
  carryToCentres(tally: Tally): void {
    const { atoms, bodies } = this.system;
    if (!bodies) return;
    for (let atom = 0; atom < atoms.count; atom++) {
      const arm = this.carriers.arm(atom);
      for (const tensors of [tally.virial, tally.flux]) addOuterAt(tensors, atom, -1, arm, vectorAt(atoms.force, atom));
      addOuterAt(tally.spinFlux, atom, -1, arm, vectorAt(atoms.torque, atom));
    }
  }

  /** Nine values for each object: its share of Σ r ⊗ F over the objects' centres. */
  private virials({ virial }: Tally): Float64Array {
    const virials = new Float64Array(9 * this.system.objects.count);
    for (const [atom, object] of this.objectOf.entries()) {
      for (let entry = 0; entry < 9; entry++) virials[9 * object + entry] += virial[9 * atom + entry];
    }
    return virials;
  }

  /** −(m v ⊗ v + r ⊗ F) of each object, in atm Å³. They add up to −P V. */
  stresses(tally: Tally, withMotion: boolean): Float64Array {
    const { count, mass, position, velocity, force } = this.system.objects;
    const work = this.virials(tally);
    const offsets = this.withinWholes(position);
    const relative = this.withinWholes(velocity);
    const stresses = new Float64Array(STRESS_ENTRIES.length * count);
    for (let i = 0; i < count; i++) {
      const ofWhole = withMotion ? subtract(vectorAt(velocity, i), vectorAt(relative, i)) : ZERO;
      addOuterAt(work, i, mass[i] / AMU_A2_PER_FS2_PER_KCAL, ofWhole, ofWhole);
      addOuterAt(work, i, -1, vectorAt(offsets, i), vectorAt(force, i));
      for (const [k, [a, b]] of STRESS_ENTRIES.entries()) {
        const symmetric = (work[9 * i + 3 * a + b] + work[9 * i + 3 * b + a]) / 2;
        stresses[STRESS_ENTRIES.length * i + k] = -ATM_PER_KCAL_PER_A3 * symmetric;
      }
    }
    return stresses;
  }

  /**
   * J V = d/dt (Σ R K + Σ r U), over the kinetic energies K of the wholes at their centres R, and the potential energies
   * U of the atoms. In kcal/(mol Å² fs), over all ranks.
   */
  heatFlux({ energy, flux, spinFlux }: Tally): Vec3 {
    const { objects, world } = this.system;
    const offsets = this.withinWholes(objects.position);
    const relative = this.withinWholes(objects.velocity);
    const spins = new Float64Array(3 * objects.count);
    const total = new Float64Array(3);
    for (let i = 0; i < objects.count; i++) {
      const velocity = vectorAt(objects.velocity, i);
      let twiceKinetic = objects.mass[i] * dot(velocity, velocity);
      if (this.carriers.rotates(i)) {
        const spin = this.carriers.angularVelocity(i);
        twiceKinetic += dot(spin, rotate(quaternionAt(objects.quaternion, i), vectorAt(objects.angularMomentum, i)));
        addVector(spins, i, spin);
      }
      const kinetic = twiceKinetic / (2 * AMU_A2_PER_FS2_PER_KCAL);
      addVector(total, 0, scale(subtract(velocity, vectorAt(relative, i)), kinetic));
      addVector(total, 0, scale(vectorAt(offsets, i), -dot(vectorAt(objects.force, i), velocity)));
    }
    for (let atom = 0; atom < energy.length; atom++) {
      const object = this.objectOf[atom];
      const spin = vectorAt(spins, object);
      const velocity = add(vectorAt(objects.velocity, object), cross(spin, this.carriers.arm(atom)));
      addVector(total, 0, scale(velocity, energy[atom]));
      addProduct(total, flux, atom, velocity);
      if (spinFlux.length > 0) addProduct(total, spinFlux, atom, spin);
    }
    world.sum(total);
    return scale(vectorAt(total, 0), 1 / volumeOf(this.system));
  }

  /** Each object's position or velocity, less that of the centre of the atoms that it is fixed to. */
  private withinWholes(vectors: Float64Array): Float64Array {
    return this.rattle?.internalParts(vectors).slice() ?? new Float64Array(vectors.length);
  }
}
