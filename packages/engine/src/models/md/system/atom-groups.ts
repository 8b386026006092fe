// Parts of a system without rigid bodies, whose motion is measured and changed apart.
import { AMU_A2_PER_FS2_PER_KCAL, scale, sum, type Vec3, ZERO } from "@simpipe/core";
import type { AtomGroup, SystemDescription } from "../description.ts";
import { massMoments } from "./motion.ts";
import type { System } from "./system.ts";

/** For each atom of the whole system: 3 degrees of freedom if it has mass, less a half for each of its constraints. */
export function freedomsOfAtoms({ topology, molecules }: SystemDescription): number[] {
  const byTemplate = topology.molecules.map(({ atoms }, template) => {
    const freedoms = atoms.map(({ type }): number => (topology.atomTypes[type].mass ? 3 : 0));
    for (const atom of molecules[template].constraints.flatMap(({ members }) => members)) freedoms[atom] -= 0.5;
    return freedoms;
  });
  return topology.components.flatMap(({ molecule, count }) => new Array(count).fill(byTemplate[molecule]).flat());
}

/** This rank's share of a group. */
export class GroupMotion {
  /** This rank's objects that are in the group. */
  readonly members: Int32Array;
  private readonly system: System;
  /** For each of this rank's objects: its mass, or 0 outside the group. */
  private readonly mass: Float64Array;
  /** Over all ranks. */
  private readonly totalMass: number;

  constructor(system: System, { atoms }: AtomGroup) {
    const { pool, objects, world, census } = system;
    const isMember = new Uint8Array(census.objects);
    for (const atom of atoms) isMember[atom] = 1;
    this.system = system;
    this.members = pool.heap.copyI32([...objects.globalIndex.keys()].filter((i) => isMember[objects.globalIndex[i]]));
    this.mass = pool.heap.copyF64(objects.mass.map((mass, i) => mass * isMember[objects.globalIndex[i]]));
    const total = Float64Array.of(sum(this.mass));
    world.sum(total);
    this.totalMass = total[0];
  }

  /** Over all ranks, in kcal/mol. */
  kineticEnergy(): number {
    const { kernels, objects, world } = this.system;
    const twice = Float64Array.of(sum(kernels.twiceTranslationalEnergy(objects.count, this.mass, objects.velocity)));
    world.sum(twice);
    return twice[0] / (2 * AMU_A2_PER_FS2_PER_KCAL);
  }

  /** v ← factor · v + shift */
  change(factor: number, shift: Vec3 = ZERO): void {
    const { kernels, objects } = this.system;
    kernels.scaleAndShift(this.members.length, this.members, objects.velocity, factor, ...shift);
  }

  removeDrift(): void {
    const { system, totalMass } = this;
    const { velocity } = system.objects;
    if (totalMass === 0) return;
    this.change(1, scale(massMoments(system, velocity, velocity, this.mass).mean, -system.census.mass / totalMass));
  }
}
