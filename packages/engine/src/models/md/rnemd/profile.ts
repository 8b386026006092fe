// Sums over the objects in each bin and over time, and the temperatures, velocities and densities that follow from them.

import {
  AMU_A2_PER_FS2_PER_KCAL,
  BOLTZMANN_KCAL,
  cross,
  dot,
  G_PER_CM3_PER_AMU_PER_A3,
  type Row,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { SystemDescription } from "../description.ts";
import { matrixOf } from "../matrices.ts";
import { componentsOf } from "../series.ts";
import { angularVelocity, inertiaOf } from "../system/drift.ts";
import { degreesOfFreedom, spinEnergy } from "../system/kinds.ts";
import type { System } from "../system/system.ts";
import type { Regions } from "./regions.ts";

/** Where each sum stands in a bin's row. The first three are those of the bin itself. A count for each atom type follows. */
const Sum = {
  samples: 0,
  middle: 1,
  volume: 2,
  mass: 3,
  massInA: 4,
  massInB: 5,
  freedoms: 6,
  kinetic: 7,
  momentum: 8,
  angularMomentum: 11,
  spread: 14,
  field: 23,
  fieldCount: 26,
  types: 27,
} as const;

/** 1/Å³ in mol/L: the same number as 1 amu/Å³ in g/L. */
const MOLAR_PER_A3 = 1000 * G_PER_CM3_PER_AMU_PER_A3;

export interface ProfileContents {
  readonly bins: number;
  /** The flux drives a flow, whose energy is then no part of the temperature. */
  readonly flows: boolean;
  readonly circles: boolean;
  /** The atom types whose concentrations are wanted. */
  readonly types: readonly number[];
  /** At each of this rank's atoms. */
  readonly field?: () => Float64Array;
}

/** For each kind of object. Each of two atoms at a fixed distance loses half a degree of freedom. */
function freedomsOfKinds({ kinds, topology }: System, { molecules }: SystemDescription): number[] {
  return kinds.map((kind) => {
    const { atom } = kind.members[0];
    const { constraints } = molecules[topology.molecules.indexOf(kind.template)];
    const held = constraints.filter(({ members }) => members.includes(atom));
    return (
      degreesOfFreedom(kind) - new Set(held.flatMap(({ members }) => members.filter((each) => each !== atom))).size / 2
    );
  });
}

export class Profile {
  readonly size: number;
  private readonly system: System;
  private readonly regions: Regions;
  private readonly contents: ProfileContents;
  private readonly freedoms: readonly number[];
  private readonly width: number;

  constructor(system: System, description: SystemDescription, regions: Regions, contents: ProfileContents) {
    this.system = system;
    this.regions = regions;
    this.contents = contents;
    this.freedoms = freedomsOfKinds(system, description);
    this.width = Sum.types + contents.types.length;
    this.size = contents.bins * this.width;
  }

  /** The sums of the present state, over all ranks. The regions must be current. */
  sample(mask: Uint8Array): Float64Array {
    const { geometry } = this.regions;
    const sums = new Float64Array(this.size);
    this.addObjects(sums, mask);
    if (this.contents.types.length > 0 || this.contents.field) this.addAtoms(sums, mask);
    this.system.world.sum(sums);
    const { start, width } = geometry.bins();
    for (let bin = 0; bin < this.contents.bins; bin++) {
      sums[bin * this.width + Sum.samples] = 1;
      sums[bin * this.width + Sum.middle] = start + (bin + 0.5) * width;
      sums[bin * this.width + Sum.volume] = geometry.binVolume(bin);
    }
    return sums;
  }

  /** A row for each bin. What an empty bin does not have is NaN. */
  rows(sums: Float64Array): Row[] {
    const { bins, field } = this.contents;
    const { coordinate } = this.regions.geometry;
    const rows = Array.from({ length: bins }, (_, bin) => this.rowOf(sums.subarray(bin * this.width)));
    if (!field || coordinate === "r") return rows;
    // φ = −∫ E dz, from the box's face.
    const step = (-2 * rows[0][coordinate]) / (bins - 1 || 1);
    let potential = 0;
    return rows.map((row) => {
      const along = row[`electricField${coordinate.toUpperCase()}`];
      if (!Number.isNaN(along)) potential -= along * step;
      return { ...row, electrostaticPotential: potential };
    });
  }

  private rowOf(sums: Float64Array): Row {
    const { flows, circles, types, field } = this.contents;
    const vector = (offset: number): Vec3 => vectorAt(sums.subarray(offset), 0);
    const [mass, volume] = [sums[Sum.mass], sums[Sum.volume]];
    const velocity = scale(vector(Sum.momentum), 1 / mass);
    const inertia = inertiaOf(matrixOf(3, (row, column) => sums[Sum.spread + 3 * row + column]));
    const spin = mass > 0 ? angularVelocity(inertia, vector(Sum.angularMomentum)) : velocity;
    const ofFlow = flows ? (dot(velocity, vector(Sum.momentum)) + dot(spin, vector(Sum.angularMomentum))) / 2 : 0;
    const thermal = (sums[Sum.kinetic] - ofFlow) / AMU_A2_PER_FS2_PER_KCAL;
    const concentrations = types.map((type, k) => [
      `concentration_${this.system.topology.atomTypes[type].name}`,
      (MOLAR_PER_A3 * sums[Sum.types + k]) / volume,
    ]);
    return {
      [this.regions.geometry.coordinate]: sums[Sum.middle] / sums[Sum.samples],
      temperature: (2 * thermal) / (BOLTZMANN_KCAL * sums[Sum.freedoms]),
      ...componentsOf("velocity", velocity),
      ...(circles ? componentsOf("angularVelocity", spin) : {}),
      density: (G_PER_CM3_PER_AMU_PER_A3 * mass) / volume,
      ...Object.fromEntries(concentrations),
      ...(field ? componentsOf("electricField", scale(vector(Sum.field), 1 / sums[Sum.fieldCount])) : {}),
      volume: volume / sums[Sum.samples],
      degreesOfFreedom: sums[Sum.freedoms] / sums[Sum.samples],
      shareInA: sums[Sum.massInA] / mass,
      shareInB: sums[Sum.massInB] / mass,
    };
  }

  /** Where the row of each coordinate's bin starts, or −1 beyond the last shell. */
  private binner(): (coordinate: number) => number {
    const { start, width } = this.regions.geometry.bins();
    const { bins } = this.contents;
    return (coordinate) => {
      const bin = Math.floor((coordinate - start) / width);
      return bin < bins ? Math.max(0, bin) * this.width : -1;
    };
  }

  private addObjects(sums: Float64Array, mask: Uint8Array): void {
    const { objects, kinds, rotates } = this.system;
    const { mass, velocity, angularMomentum, kind } = objects;
    const { coordinates, centres, geometry } = this.regions;
    const rowAt = this.binner();
    for (let i = 0; i < objects.count; i++) {
      const row = mask[i] ? rowAt(coordinates[i]) : -1;
      if (row < 0) continue;
      sums[row + Sum.mass] += mass[i];
      sums[row + Sum.freedoms] += this.freedoms[kind[i]];
      if (rotates) sums[row + Sum.kinetic] += spinEnergy(kinds[kind[i]], vectorAt(angularMomentum, i));
      for (let axis = 0; axis < 3; axis++) {
        const speed = velocity[3 * i + axis];
        sums[row + Sum.momentum + axis] += mass[i] * speed;
        sums[row + Sum.kinetic] += 0.5 * mass[i] * speed * speed;
      }
      if (!this.contents.circles) continue;
      const arm = subtract(vectorAt(centres, i), geometry.origin);
      const circling = cross(arm, vectorAt(velocity, i));
      for (let axis = 0; axis < 3; axis++) {
        sums[row + Sum.angularMomentum + axis] += mass[i] * circling[axis];
        for (let other = 0; other < 3; other++)
          sums[row + Sum.spread + 3 * axis + other] += mass[i] * arm[axis] * arm[other];
      }
    }
    const { A, B } = this.regions.among(mask);
    for (const [members, offset] of [
      [A, Sum.massInA],
      [B, Sum.massInB],
    ] as const) {
      for (const i of members) {
        const row = rowAt(coordinates[i]);
        if (row >= 0) sums[row + offset] += mass[i];
      }
    }
  }

  /** The field is that at all atoms, selected or not. */
  private addAtoms(sums: Float64Array, mask: Uint8Array): void {
    const { atoms, molecules, objects, kinds } = this.system;
    const field = this.contents.field?.();
    const coordinates = new Float64Array(atoms.count);
    this.regions.geometry.locate(atoms.position, coordinates);
    const rowAt = this.binner();
    for (let m = 0; m < molecules.count; m++) {
      for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
        const { members, template } = kinds[objects.kind[i]];
        for (const member of members) {
          const atom = molecules.firstAtom[m] + member.atom;
          const row = rowAt(coordinates[atom]);
          if (row < 0) continue;
          const type = this.contents.types.indexOf(template.atoms[member.atom].type);
          if (mask[i] && type >= 0) sums[row + Sum.types + type] += 1;
          if (!field) continue;
          sums[row + Sum.fieldCount] += 1;
          for (let axis = 0; axis < 3; axis++) sums[row + Sum.field + axis] += field[3 * atom + axis];
        }
      }
    }
  }
}
