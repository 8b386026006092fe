import type { Kernel } from "@simpipe/compute";
import { AMU_A2_PER_FS2_PER_KCAL, type Row, reciprocalVectors, sum } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import type { Constraint } from "../description.ts";
import type { Matrix } from "../matrices.ts";
import { gatherRows } from "../series.ts";
import { massMoments } from "../system/motion.ts";
import { describeObject, offsetsOf, type System, totalOver } from "../system/system.ts";
import { clustersOf, type Link } from "./clusters.ts";
import { Field, type Layout, layOut, mostStrained } from "./layout.ts";

/** Relative, of lengths and of what a projection leaves. */
const TOLERANCE = 1e-9;
const MAX_SWEEPS = 2000;
/** With fewer blocks of one colour, waking the other threads costs more than it saves. */
const FEWEST_SHARED_BLOCKS = 100;
/** In Å². A sweep that finds lengths this far off will not mend them. */
const HOPELESS = 1e3;

/** Andersen's RATTLE: fixed distances between the atoms of a molecule. */
export class Rattle {
  /** Over all ranks. */
  readonly total: number;
  private readonly system: System;
  /** For each molecule template. */
  private readonly clusters: readonly (readonly Link[])[][];
  private readonly kernels: Record<
    "noteBonds" | "relax" | "sweepColour" | "finishColour" | "internalParts" | "addScaled",
    Kernel
  >;
  private readonly layout: Layout;
  /** The arguments with which each kernel over blocks starts. */
  private readonly tables: [blocks: Int32Array, pairs: Int32Array, rows: Float64Array];
  /** Those of `internalParts`. */
  private readonly trees: [clusters: number, starts: Int32Array, branches: Int32Array, rows: Float64Array];
  private readonly inverseMass: Float64Array;
  private readonly ones: Float64Array;
  private readonly cell: Float64Array;
  /** A vector for each object, which stays zero for those outside clusters. */
  private readonly internal: Float64Array;

  /** `lists` runs over templates. Corrections are shared by mass in dynamics, and equally in a minimization. */
  constructor(system: System, lists: readonly (readonly Constraint[])[], sharing: "byMass" | "equally") {
    const { pool, topology, objects } = system;
    const { heap } = pool;
    this.system = system;
    this.clusters = lists.map((list, template) => clustersOf(topology.molecules[template], list));
    const sizes = this.clusters.map((clusters) => clusters.flat().length);
    this.total = totalOver(topology, (template) => sizes[template]);
    this.kernels = pool.load("md-rattle");
    this.ones = heap.f64(objects.count).fill(1);
    this.inverseMass = sharing === "byMass" ? heap.copyF64(objects.mass.map((mass) => 1 / mass)) : this.ones;
    this.cell = heap.f64(18);
    this.internal = heap.f64(3 * objects.count);
    this.layout = layOut(system, this.clusters, this.inverseMass);
    const { clusters, blocks, pairs, rows, slots } = this.layout;
    const trees = clusters.map(({ links, base, first }) =>
      links.flatMap(({ from, to, branches }, n) => (branches ? [base + from, base + to, slots[first + n]] : [])),
    );
    this.tables = [blocks, pairs, rows];
    this.trees = [
      trees.length,
      heap.copyI32(offsetsOf(trees.map(({ length }) => length / 3))),
      heap.copyI32(trees.flat()),
      rows,
    ];
    this.noteBonds();
  }

  /** `fixLengths` corrects along the bonds as they were last noted, and notes them again when it is done. */
  noteBonds(imagesOnly = false): void {
    const { box, periodic, objects } = this.system;
    this.cell.set(periodic ? [...box, ...reciprocalVectors(box).flat()] : box);
    this.kernels.noteBonds(...this.tables, this.layout.blocks.length - 1, objects.position, this.cell, imagesOnly);
  }

  /** Restores the lengths after the atoms have moved, and adds `rate` times each correction to the velocity. */
  fixLengths(rate: number): void {
    this.followBox();
    this.relax(this.system.objects.position, true, rate);
    this.noteBonds();
  }

  /** Takes from velocities or forces the part that would change a length. */
  project(vectors: Float64Array): void {
    this.relax(vectors, false, 0);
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
    const { clusters, rows, slots } = this.layout;
    const own: number[] = [];
    for (const { links, first, molecule } of clusters) {
      for (const [n, { definition }] of links.entries()) {
        const force = (rows[slots[first + n] + 2 * Field.multiplier] * definition.distance) / AMU_A2_PER_FS2_PER_KCAL;
        if (definition.printForce) own.push(molecule * world.size + world.rank, ...definition.members, force);
      }
    }
    return gatherRows(world, ["molecule", "atom1", "atom2", "force"], own).sort((a, b) => a.molecule - b.molecule);
  }

  /** A length that stays fixed has r · Δa = −Δv², which gives the constraint forces from the present state alone. */
  private solveForces(): void {
    const { pool, objects } = this.system;
    const { force, velocity } = objects;
    const { clusters, rows, slots } = this.layout;
    for (const { links, base, first } of clusters) {
      for (const [n, { from, to }] of links.entries()) {
        for (let axis = 0; axis < 3; axis++) {
          rows[slots[first + n] + 2 * Field.target] -=
            (velocity[3 * (base + from) + axis] - velocity[3 * (base + to) + axis]) ** 2;
        }
      }
    }
    const acceleration = pool.heap.copyF64(
      force.map((f, i) => AMU_A2_PER_FS2_PER_KCAL * f * this.inverseMass[Math.floor(i / 3)]),
    );
    this.project(acceleration);
    pool.heap.release(acceleration);
    for (const slot of slots) rows[slot + 2 * Field.target] = 0;
  }

  /** Each object's vector less the mean of its cluster's. The next call overwrites the result. */
  internalParts(vectors: Float64Array): Float64Array {
    const { mass, position } = this.system.objects;
    this.followBox();
    this.kernels.internalParts(...this.trees, mass, vectors, vectors === position, this.internal);
    return this.internal;
  }

  private followBox(): void {
    if (this.system.box.some((value, i) => value !== this.cell[i])) this.noteBonds(true);
  }

  private relax(vectors: Float64Array, ofLength: boolean, rate: number): void {
    const { smallStarts, colours } = this.layout;
    const { velocity } = this.system.objects;
    const count = smallStarts.length - 1;
    const failures = this.kernels.relax(
      ...this.tables,
      count,
      smallStarts,
      vectors,
      ofLength,
      TOLERANCE,
      velocity,
      rate,
    );
    if (sum(failures) > 0) this.fail(Math.max(...failures) - 1);
    if (colours.length === 0) return;
    this.relaxLargeClusters(vectors, ofLength);
    if (rate !== 0) this.forEachColour(this.kernels.finishColour, velocity, rate);
  }

  /** Blocks of one colour share no atom, so the result does not depend on which thread takes which. */
  private relaxLargeClusters(vectors: Float64Array, ofLength: boolean): void {
    let allowed = TOLERANCE;
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      const error = this.forEachColour(this.kernels.sweepColour, vectors, ofLength, sweep === 0);
      if (sweep === 0 && !ofLength) allowed = Math.max(1e-15, TOLERANCE * error);
      if (!(error < (ofLength ? HOPELESS : Infinity))) break;
      if (error <= allowed) return;
    }
    this.fail(mostStrained(this.layout));
  }

  /** Returns the largest of what the kernel returns. */
  private forEachColour(kernel: Kernel, ...rest: (Float64Array | number | boolean)[]): number {
    let largest = 0;
    for (const { first, count } of this.layout.colours) {
      const args = [...this.tables, first, count, ...rest];
      largest = Math.max(largest, ...(count < FEWEST_SHARED_BLOCKS ? [kernel.alone(...args)] : kernel(...args)));
    }
    return largest;
  }

  /** `at` is an index in the layout's pairs. */
  private fail(at: number): never {
    const [a, b] = this.layout.pairs.subarray(at);
    throw new BlowUp(
      `the distance from ${describeObject(this.system, a)} to ${describeObject(this.system, b)} cannot be held fixed`,
      "Lower dt, and check that the molecule's fixed distances can all hold at once.",
    );
  }
}
