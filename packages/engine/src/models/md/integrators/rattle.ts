import type { Kernel } from "@simpipe/compute";
import { AMU_A2_PER_FS2_PER_KCAL, freeAtoms, InputError, reciprocalVectors, sum } from "@simpipe/core";
import type { ConstraintDefinition } from "@simpipe/io";
import { BlowUp } from "../blow-up.ts";
import type { Matrix } from "../matrices.ts";
import { gatherRows, type Row } from "../series.ts";
import { describeObject, type System, totalOver } from "../system/system.ts";

/** For each molecule template. */
export type ConstraintLists = readonly (readonly ConstraintDefinition[])[];

/** The layout of a row in md-rattle.kernel.as.ts, which starts with the bond vector. */
const [LENGTH_SQUARED, TARGET, MULTIPLIER, ROW] = [6, 7, 8, 9];
/** Relative, of lengths and of what a projection leaves. */
const TOLERANCE = 1e-9;

/** Each constraint's two objects, as indices in their molecule. */
function objectPairs({ topology }: System, lists: ConstraintLists): number[][][] {
  return lists.map((constraints, template) => {
    const objectOf = new Map(freeAtoms(topology.molecules[template]).map((atom, object) => [atom, object]));
    return constraints.map(({ members, place }) =>
      members.map((atom) => {
        const object = objectOf.get(atom);
        if (object !== undefined) return object;
        const remedy = "Take it out of the body, or join the two atoms by a harmonic bond.";
        throw new InputError(place, `atom ${atom} is held at a fixed distance, but is in a rigid body`, remedy);
      }),
    );
  });
}

/** Andersen's RATTLE: fixed distances between the atoms of a molecule. */
export class Rattle {
  /** Over all ranks. */
  readonly total: number;
  private readonly system: System;
  private readonly lists: ConstraintLists;
  private readonly kernels: Record<"noteBonds" | "fixLengths" | "project", Kernel>;
  private readonly count: number;
  private readonly starts: Int32Array;
  private readonly pairs: Int32Array;
  private readonly rows: Float64Array;
  private readonly inverseMass: Float64Array;
  private readonly cell: Float64Array;
  private readonly acceleration: Float64Array;

  /** Corrections are shared by the atoms' masses in dynamics, and equally in a minimization. */
  constructor(system: System, lists: ConstraintLists, sharing: "byMass" | "equally") {
    const { machine, molecules, objects } = system;
    const { heap } = machine;
    this.system = system;
    this.lists = lists;
    this.total = totalOver(system.topology, (template) => lists[template].length);
    this.kernels = machine.load("md-rattle");
    this.starts = heap.i32(molecules.count + 1);
    for (let m = 0; m < molecules.count; m++) this.starts[m + 1] = this.starts[m] + lists[molecules.template[m]].length;
    this.count = this.starts[molecules.count];
    this.pairs = heap.i32(2 * this.count);
    this.rows = heap.f64(ROW * this.count);
    this.inverseMass = heap.copyF64(objects.mass.map((mass) => (sharing === "byMass" ? 1 / mass : 1)));
    this.cell = heap.f64(18);
    this.acceleration = heap.f64(3 * objects.count);
    const local = objectPairs(system, lists);
    this.forEach((k, m, n) => {
      for (const end of [0, 1])
        this.pairs[2 * k + end] = molecules.firstObject[m] + local[molecules.template[m]][n][end];
      this.rows[ROW * k + LENGTH_SQUARED] = lists[molecules.template[m]][n].distance ** 2;
    });
    this.noteBonds();
  }

  /** Restores the lengths after the atoms have moved, and adds `rate` times each correction to the velocity. */
  fixLengths(rate: number): void {
    const { starts, pairs, rows, inverseMass } = this;
    const { molecules, objects, box } = this.system;
    if (box.some((value, i) => value !== this.cell[i])) this.noteBonds(true);
    const { position, velocity } = objects;
    this.check(
      this.kernels.fixLengths(molecules.count, starts, pairs, rows, inverseMass, position, velocity, rate, TOLERANCE),
    );
    this.noteBonds();
  }

  /** Takes from velocities or forces the part that would change a length. */
  project(vectors: Float64Array): void {
    const { starts, pairs, rows, inverseMass } = this;
    this.check(this.kernels.project(this.system.molecules.count, starts, pairs, rows, inverseMass, vectors, TOLERANCE));
  }

  /** Σ r ⊗ f of the constraint forces, over all ranks, in kcal/mol. */
  virial(): Matrix {
    this.solveForces();
    const { rows } = this;
    const virial = new Float64Array(9);
    for (let at = 0; at < rows.length; at += ROW) {
      for (let row = 0; row < 3; row++) {
        const force = (rows[at + MULTIPLIER] * rows[at + row]) / AMU_A2_PER_FS2_PER_KCAL;
        for (let column = 0; column < 3; column++) virial[3 * row + column] += force * rows[at + column];
      }
    }
    this.system.world.sum(virial);
    return [...virial];
  }

  /** On rank 0, the force in each constraint that asks for it, in kcal/(mol Å). A positive one pushes the atoms apart. */
  reportedForces(): Row[] {
    if (!this.lists.flat().some(({ printForce }) => printForce)) return [];
    this.solveForces();
    const { world, molecules } = this.system;
    const own: number[] = [];
    this.forEach((k, m, n) => {
      const { members, distance, printForce } = this.lists[molecules.template[m]][n];
      const force = (this.rows[ROW * k + MULTIPLIER] * distance) / AMU_A2_PER_FS2_PER_KCAL;
      if (printForce) own.push(m * world.size + world.rank, members[0], members[1], force);
    });
    return gatherRows(world, ["molecule", "atom1", "atom2", "force"], own).sort((a, b) => a.molecule - b.molecule);
  }

  /** A length that stays fixed has r · Δa = −Δv², which gives the constraint forces from the present state alone. */
  private solveForces(): void {
    const { acceleration, inverseMass, pairs, rows } = this;
    const { count, force, velocity } = this.system.objects;
    for (let i = 0; i < count; i++) {
      for (let at = 3 * i; at < 3 * i + 3; at++)
        acceleration[at] = AMU_A2_PER_FS2_PER_KCAL * force[at] * inverseMass[i];
    }
    for (let k = 0; k < this.count; k++) {
      for (let axis = 0; axis < 3; axis++) {
        rows[ROW * k + TARGET] -= (velocity[3 * pairs[2 * k] + axis] - velocity[3 * pairs[2 * k + 1] + axis]) ** 2;
      }
    }
    this.project(acceleration);
    for (let k = 0; k < this.count; k++) rows[ROW * k + TARGET] = 0;
  }

  /** `fixLengths` corrects along the bonds as they were last noted, which it does itself when it is done. */
  noteBonds(imagesOnly = false): void {
    const { box, periodic, objects } = this.system;
    this.cell.set(periodic ? [...box, ...reciprocalVectors(box).flat()] : box);
    this.kernels.noteBonds(this.count, this.pairs, this.rows, objects.position, this.cell, imagesOnly);
  }

  /** Visits this rank's constraint k, which is the n-th of its molecule m. */
  private forEach(visit: (k: number, m: number, n: number) => void): void {
    for (let m = 0, k = 0; k < this.count; m++) for (let n = 0; k < this.starts[m + 1]; k++, n++) visit(k, m, n);
  }

  private check(failures: Float64Array): void {
    if (sum(failures) === 0) return;
    const [a, b] = this.pairs.subarray(2 * (Math.max(...failures) - 1));
    throw new BlowUp(
      `the distance from ${describeObject(this.system, a)} to ${describeObject(this.system, b)} cannot be held fixed`,
      "Lower dt, and check that the molecule's fixed distances can all hold at once.",
    );
  }
}
