import type { Kernel } from "@simpipe/compute";
import { AMU_A2_PER_FS2_PER_KCAL, type Row, reciprocalVectors, sum } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import type { Constraint } from "../description.ts";
import type { Matrix } from "../matrices.ts";
import { gatherRows } from "../series.ts";
import { massMoments } from "../system/motion.ts";
import { describeObject, type System, totalOver } from "../system/system.ts";
import { clustersOf, type Link } from "./clusters.ts";

// A constraint's row in md-rattle.kernel.as.ts starts with three vectors that the kernel keeps.
/** With each constraint of its block, the sum of ±1/m over the atoms that they share. */
const COUPLING = 9;
const LENGTH_SQUARED = 12;
const BRANCHES = 13;
/** What a projection is to make of r · Δu. */
const TARGET = 14;
/** The multiple of the bond vector that the last relaxation applied. */
const MULTIPLIER = 15;
const ROW = 16;
const BLOCK = 3;
/** Relative, of lengths and of what a projection leaves. */
const TOLERANCE = 1e-9;

/** Andersen's RATTLE: fixed distances between the atoms of a molecule. */
export class Rattle {
  /** Over all ranks. */
  readonly total: number;
  private readonly system: System;
  /** For each molecule template. */
  private readonly clusters: readonly (readonly Link[])[][];
  private readonly kernels: Record<"noteBonds" | "relax" | "internalParts" | "addScaled", Kernel>;
  /** The arguments with which each kernel over clusters starts. */
  private readonly tables: [clusters: number, starts: Int32Array, pairs: Int32Array, rows: Float64Array];
  private readonly inverseMass: Float64Array;
  private readonly ones: Float64Array;
  private readonly cell: Float64Array;
  /** A vector for each object, which stays zero for those outside clusters. */
  private readonly internal: Float64Array;

  /** `lists` runs over templates. Corrections are shared by mass in dynamics, and equally in a minimization. */
  constructor(system: System, lists: readonly (readonly Constraint[])[], sharing: "byMass" | "equally") {
    const { pool, topology, molecules, objects } = system;
    const { heap } = pool;
    this.system = system;
    this.clusters = lists.map((list, template) => clustersOf(topology.molecules[template], list));
    const sizes = this.clusters.map((clusters) => clusters.flat().length);
    this.total = totalOver(topology, (template) => sizes[template]);
    this.kernels = pool.load("md-rattle");
    const count = molecules.template.reduce((total, template) => total + sizes[template], 0);
    const clusters = molecules.template.reduce((total, template) => total + this.clusters[template].length, 0);
    this.tables = [clusters, heap.i32(clusters + 1), heap.i32(2 * count), heap.f64(ROW * count)];
    this.ones = heap.f64(objects.count).fill(1);
    this.inverseMass = sharing === "byMass" ? heap.copyF64(objects.mass.map((mass) => 1 / mass)) : this.ones;
    this.cell = heap.f64(18);
    this.internal = heap.f64(3 * objects.count);
    this.fillTables();
    this.noteBonds();
  }

  /** `fixLengths` corrects along the bonds as they were last noted, and notes them again when it is done. */
  noteBonds(imagesOnly = false): void {
    const { box, periodic, objects } = this.system;
    this.cell.set(periodic ? [...box, ...reciprocalVectors(box).flat()] : box);
    this.kernels.noteBonds(...this.tables, objects.position, this.cell, imagesOnly);
  }

  /** Restores the lengths after the atoms have moved, and adds `rate` times each correction to the velocity. */
  fixLengths(rate: number): void {
    const { position, velocity } = this.system.objects;
    this.followBox();
    this.check(this.kernels.relax(...this.tables, this.inverseMass, position, true, TOLERANCE, velocity, rate));
    this.noteBonds();
  }

  /** Takes from velocities or forces the part that would change a length. */
  project(vectors: Float64Array): void {
    this.check(this.kernels.relax(...this.tables, this.inverseMass, vectors, false, TOLERANCE, 0, 0));
  }

  /** Lets `change` act on each cluster as a whole, as it does on a rigid body, by hiding what lies within it. */
  asWholes(vectors: Float64Array, change: () => void): void {
    const internal = this.internalParts(vectors);
    this.kernels.addScaled(vectors.length, vectors, -1, internal);
    change();
    this.kernels.addScaled(vectors.length, vectors, 1, internal);
  }

  /**
   * The part of Σ m v ⊗ v + Σ r ⊗ f that lies within clusters, in kcal/mol. On average the constraint forces cancel it,
   * so it is no part of the pressure.
   */
  internalWork(): Matrix {
    const { system } = this;
    const { position, velocity, force } = system.objects;
    const virial = massMoments(system, this.internalParts(position), force, this.ones).tensor;
    const speeds = this.internalParts(velocity);
    return massMoments(system, speeds, speeds).tensor.map((value, i) => value / AMU_A2_PER_FS2_PER_KCAL + virial[i]);
  }

  /** On rank 0, the force in each constraint that asks for it, in kcal/(mol Å). A positive one pushes the atoms apart. */
  reportedForces(): Row[] {
    if (!this.clusters.flat(2).some(({ definition }) => definition.printForce)) return [];
    this.solveForces();
    const { world } = this.system;
    const [, , , rows] = this.tables;
    const own: number[] = [];
    this.forEachCluster((links, first, molecule) => {
      for (const [n, { definition }] of links.entries()) {
        const force = (rows[ROW * (first + n) + MULTIPLIER] * definition.distance) / AMU_A2_PER_FS2_PER_KCAL;
        if (definition.printForce) own.push(molecule * world.size + world.rank, ...definition.members, force);
      }
    });
    return gatherRows(world, ["molecule", "atom1", "atom2", "force"], own).sort((a, b) => a.molecule - b.molecule);
  }

  /** A length that stays fixed has r · Δa = −Δv², which gives the constraint forces from the present state alone. */
  private solveForces(): void {
    const { pool, objects } = this.system;
    const { force, velocity } = objects;
    const [, , pairs, rows] = this.tables;
    for (let k = 0; 2 * k < pairs.length; k++) {
      for (let axis = 0; axis < 3; axis++) {
        rows[ROW * k + TARGET] -= (velocity[3 * pairs[2 * k] + axis] - velocity[3 * pairs[2 * k + 1] + axis]) ** 2;
      }
    }
    const acceleration = pool.heap.copyF64(
      force.map((f, i) => AMU_A2_PER_FS2_PER_KCAL * f * this.inverseMass[Math.floor(i / 3)]),
    );
    this.project(acceleration);
    pool.heap.release(acceleration);
    for (let at = TARGET; at < rows.length; at += ROW) rows[at] = 0;
  }

  /** Each object's vector less the mean of its cluster's. The next call overwrites the result. */
  internalParts(vectors: Float64Array): Float64Array {
    const { mass, position } = this.system.objects;
    this.followBox();
    this.kernels.internalParts(...this.tables, mass, vectors, vectors === position, this.internal);
    return this.internal;
  }

  private followBox(): void {
    if (this.system.box.some((value, i) => value !== this.cell[i])) this.noteBonds(true);
  }

  private fillTables(): void {
    const [, starts, pairs, rows] = this.tables;
    let cluster = 0;
    this.forEachCluster((links, first, molecule) => {
      const base = this.system.molecules.firstObject[molecule];
      cluster += 1;
      starts[cluster] = first + links.length;
      for (const [n, { from, to, branches, definition }] of links.entries()) {
        const k = first + n;
        pairs[2 * k] = base + from;
        pairs[2 * k + 1] = base + to;
        rows[ROW * k + LENGTH_SQUARED] = definition.distance ** 2;
        rows[ROW * k + BRANCHES] = Number(branches);
        for (const [slot, other] of links.slice(n - (n % BLOCK), n - (n % BLOCK) + BLOCK).entries()) {
          const pull = (end: number): number =>
            (Number(end === other.from) - Number(end === other.to)) * this.inverseMass[base + end];
          rows[ROW * k + COUPLING + slot] = pull(from) - pull(to);
        }
      }
    });
  }

  /** Visits this rank's clusters, each with its first row and its molecule. */
  private forEachCluster(visit: (links: readonly Link[], first: number, molecule: number) => void): void {
    let first = 0;
    this.system.molecules.template.forEach((template, molecule) => {
      for (const links of this.clusters[template]) {
        visit(links, first, molecule);
        first += links.length;
      }
    });
  }

  private check(failures: Float64Array): void {
    if (sum(failures) === 0) return;
    const [, , pairs] = this.tables;
    const [a, b] = pairs.subarray(2 * (Math.max(...failures) - 1));
    throw new BlowUp(
      `the distance from ${describeObject(this.system, a)} to ${describeObject(this.system, b)} cannot be held fixed`,
      "Lower dt, and check that the molecule's fixed distances can all hold at once.",
    );
  }
}
