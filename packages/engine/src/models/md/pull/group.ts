// A selection of atoms that is pulled by its centre of mass.
import {
  add,
  cross,
  dot,
  latticeVectors,
  reciprocalVectors,
  scale,
  subtract,
  sum,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import type { ForceReport } from "../force-term.ts";
import { addOuter, addVector } from "../nonbonded/electrostatics/lab-moments.ts";
import { perAtom } from "../nonbonded/own-atoms.ts";
import { objectOfEachAtom, ownAtomsAmong } from "../system/members.ts";
import type { System } from "../system/system.ts";
import { addOuterAt } from "../tally.ts";

/** About this many atoms are enough to find roughly where a group lies. */
const SAMPLES = 128;
/** An atom that is further from that place, as a share of a lattice vector, may soon count in another image. */
const FURTHEST = 0.47;

export interface Centre {
  readonly position: Vec3;
  /** The lattice vectors along which the group fills the box, and so has no centre. */
  readonly filled: readonly Vec3[];
}

export class Group {
  private readonly system: System;
  /** This rank's atoms, the object that moves each, and its share of the group's mass. */
  private readonly atoms: readonly number[];
  private readonly objects: readonly number[];
  private readonly shares: readonly number[];
  private readonly stride: number;

  /** `selected` is numbered through the whole system. */
  constructor(system: System, selected: Int32Array) {
    const { topology, world } = system;
    const massOf = (template: number, atom: number): number =>
      topology.atomTypes[topology.molecules[template].atoms[atom].type].mass ?? 0;
    const masses = perAtom(system, new Float64Array(system.atoms.count), massOf);
    const objectOf = objectOfEachAtom(system);
    this.system = system;
    this.atoms = ownAtomsAmong(system, selected);
    this.objects = this.atoms.map((atom) => objectOf[atom]);
    const total = Float64Array.of(sum(this.atoms.map((atom) => masses[atom])));
    world.sum(total);
    this.shares = this.atoms.map((atom) => (total[0] > 0 ? masses[atom] / total[0] : 1 / selected.length));
    this.stride = Math.ceil(selected.length / SAMPLES);
  }

  /** In a periodic box each atom counts in the image nearest to the group, wherever a file has put it. */
  centre(): Centre {
    const { atoms, world, periodic, box } = this.system;
    const reciprocal = periodic ? reciprocalVectors(box) : [];
    const lattice = latticeVectors(box);
    const rough = this.roughFractions(reciprocal);
    // The weighted positions, and along each lattice vector the weighted images and the atoms that are too far out.
    const sums = new Float64Array(9);
    for (let n = 0; n < this.atoms.length; n++) {
      const position = vectorAt(atoms.position, this.atoms[n]);
      for (let k = 0; k < 3; k++) sums[k] += this.shares[n] * position[k];
      for (let k = 0; k < reciprocal.length; k++) {
        const offset = dot(reciprocal[k], position) - rough[k];
        const image = Math.round(offset);
        sums[3 + k] += this.shares[n] * image;
        sums[6 + k] += Number(Math.abs(offset - image) > FURTHEST);
      }
    }
    world.sum(sums);
    const shift = lattice.map((vector, k) => scale(vector, sums[3 + k])).reduce(add, ZERO);
    return { position: subtract(vectorAt(sums, 0), shift), filled: lattice.filter((_, k) => sums[6 + k] > 0) };
  }

  /** Spreads `force` over the atoms by their masses. The virial then counts it at the centres of their objects. */
  push(force: Vec3, report?: ForceReport): void {
    const { atoms, objects, bodies } = this.system;
    for (const [n, atom] of this.atoms.entries()) {
      const object = this.objects[n];
      const share = scale(force, this.shares[n]);
      addVector(objects.force, object, share);
      if (!bodies) continue;
      const arm = subtract(vectorAt(atoms.position, atom), vectorAt(objects.position, object));
      addVector(objects.torque, object, cross(arm, share));
      if (report) addOuter(report.virial, -1, arm, share);
      if (report?.tally) addOuterAt(report.tally.virial, atom, -1, arm, share);
    }
  }

  /** Gives the atoms their shares, by mass, of an energy and of the virial separation ⊗ force. */
  share(energy: number, separation: Vec3, force: Vec3, { tally }: ForceReport): void {
    if (!tally) return;
    for (const [n, atom] of this.atoms.entries()) {
      tally.outerEnergy[atom] += this.shares[n] * energy;
      addOuterAt(tally.virial, atom, this.shares[n], separation, force);
    }
  }

  /** Along each lattice vector, the mean of the atoms' fractional coordinates on a circle. */
  private roughFractions(reciprocal: readonly Vec3[]): number[] {
    const { atoms, world } = this.system;
    const sums = new Float64Array(6);
    for (let n = 0; n < this.atoms.length; n += this.stride) {
      const position = vectorAt(atoms.position, this.atoms[n]);
      for (const [k, vector] of reciprocal.entries()) {
        const angle = 2 * Math.PI * dot(vector, position);
        sums[k] += Math.cos(angle);
        sums[3 + k] += Math.sin(angle);
      }
    }
    world.sum(sums);
    return reciprocal.map((_, k) => Math.atan2(sums[3 + k], sums[k]) / (2 * Math.PI));
  }
}
