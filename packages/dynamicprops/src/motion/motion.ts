// What must see the frames in their order: unbroken paths, velocities from them, and the drift of the whole system.
import { type Snapshot, type Snapshots, weightsOf, wholeObjects, withColumns } from "@simpipe/analysis";
import {
  type Frame,
  type Header,
  isSameColumn,
  objectCount,
  positionsOf,
  RunError,
  requireColumn,
  sum,
  UsageError,
} from "@simpipe/core";
import type { Selections } from "../correlation.ts";
import type { Recipe } from "../recipe.ts";
import { BarostatCheck } from "./barostat-check.ts";
import type { MotionOptions } from "./options.ts";
import { unbrokenPaths } from "./paths.ts";
import { stepsBetween, type Vectors } from "./vectors.ts";

/** The unbroken positions lie beside the stored ones, which selections and bins go by. */
const PATH = "unbroken position";

/** For an observable that reads paths: the positions of the rising `indices`, without the jumps that wrapping makes. */
export function pathsOf(snapshot: Snapshot, indices: Int32Array): Float64Array {
  const { frame } = snapshot;
  const position = requireColumn(frame, PATH);
  const hasBodies = snapshot.header.topology.molecules.some(({ rigidBodies }) => rigidBodies.length > 0);
  const isWholeColumn = !hasBodies && indices.length === objectCount(frame);
  return isWholeColumn ? position : positionsOf(snapshot.all, withColumns(frame, { position }), indices);
}

/** Molecular dynamics has velocities, so a file without them has left them out. */
export function takesDifferences({ model }: Header, frame: Frame, options: MotionOptions): boolean {
  return options["from-positions"] === true || (model !== "md" && !frame.columns.velocity);
}

function keysOf(frame: Frame): Float64Array {
  const { id } = frame.columns;
  return id ? Float64Array.from(id) : new Float64Array(objectCount(frame)).map((_, row) => row);
}

/** Over the vectors that are not NaN. Zero if there are none. */
function weightedMeanOf(vectors: Float64Array, weights: Float64Array): number[] {
  const known = weights.map((weight, n) => (Number.isNaN(vectors[3 * n]) ? 0 : weight));
  const total = sum(known);
  const mean = [0, 0, 0];
  known.forEach((weight, n) => {
    for (let axis = 0; weight > 0 && axis < 3; axis++) mean[axis] += weight * vectors[3 * n + axis];
  });
  return mean.map((value) => (total > 0 ? value / total : 0));
}

export class Motion {
  private readonly snapshots: Snapshots;
  private readonly recipe: Recipe;
  private readonly options: MotionOptions & Selections;
  private readonly unwrap: (frame: Frame) => Frame;
  private readonly barostat: BarostatCheck | undefined;
  private last: (Vectors & { readonly time: number }) | undefined;
  private travelled = [0, 0, 0];
  private members: Float64Array[] | undefined;

  constructor(snapshots: Snapshots, recipe: Recipe, options: MotionOptions & Selections) {
    const { header } = snapshots;
    if (header.dimensions === 2 && options.axes?.includes("z")) {
      throw new UsageError("this model has no z axis", "Give --axes x, y or xy.");
    }
    this.snapshots = snapshots;
    this.recipe = recipe;
    this.options = options;
    this.unwrap = unbrokenPaths(header, options.unwrap);
    this.barostat = options.unwrap === "lattice" ? undefined : new BarostatCheck(header);
  }

  /** Takes each frame in turn. The first gives nothing where velocities come from steps. */
  prepare(frame: Frame): Frame | undefined {
    const { reads } = this.recipe.observable;
    if (reads === "paths") return withColumns(frame, { [PATH]: this.paths(frame) });
    if (reads !== "velocities") return frame;
    const velocity = this.velocities(frame);
    if (!velocity) return undefined;
    const drift = this.options["remove-drift"] && this.meanOverSystem(frame, velocity);
    return withColumns(frame, { velocity: drift ? velocity.map((value, k) => value - drift[k % 3]) : velocity });
  }

  warnOfDoubts(): void {
    this.barostat?.warnIfMisread();
  }

  private unbroken(frame: Frame): Float64Array {
    this.barostat?.add(frame);
    return requireColumn(this.unwrap(frame), "position");
  }

  /** The drift is the sum of the system's mean steps, so that objects may come and go. */
  private paths(frame: Frame): Float64Array {
    if (this.recipe.subjects === "system") this.requireSameMembers(frame);
    const values = this.unbroken(frame);
    if (!this.options["remove-drift"]) return values;
    const present = { keys: keysOf(frame), values, time: frame.time };
    const step = this.meanOverSystem(frame, stepsBetween(this.last ?? present, present));
    this.last = present;
    this.travelled = this.travelled.map((sofar, axis) => sofar + step[axis]);
    return values.map((value, k) => value - this.travelled[k % 3]);
  }

  /** The stored ones, or else each object's step since the frame before over the time between them. */
  private velocities(frame: Frame): Float64Array | undefined {
    if (!takesDifferences(this.snapshots.header, frame, this.options)) {
      if (frame.columns.velocity) return requireColumn(frame, "velocity");
      const remedy = "Store velocities, or give --from-positions for the mean velocity between two frames.";
      throw new RunError(`the frame at step ${frame.step} has no "velocity" column`, remedy);
    }
    const before = this.last;
    const present = { keys: keysOf(frame), values: this.unbroken(frame), time: frame.time };
    this.last = present;
    return before && stepsBetween(before, present).map((step) => step / (frame.time - before.time));
  }

  private meanOverSystem(frame: Frame, vectors: Float64Array): number[] {
    const snapshot = this.snapshots.of(frame, 0);
    return weightedMeanOf(vectors, weightsOf(snapshot, wholeObjects(snapshot.all)));
  }

  /** A sum of positions would jump whenever an object joined it. */
  private requireSameMembers(frame: Frame): void {
    const { sele1, sele2 = sele1 } = this.options;
    const snapshot = this.snapshots.of(frame, 0);
    const id = snapshot.header.topology.components.length === 0 ? frame.columns.id : undefined;
    const members = [sele1, sele2].map((text) =>
      Float64Array.from(snapshot.select(text), (index) => id?.[index] ?? index).sort(),
    );
    this.members ??= members;
    if (this.members.every((first, k) => isSameColumn(first, members[k]))) return;
    const problem = `the selection changes at time ${frame.time}, so the sum of its positions has no displacement`;
    throw new RunError(problem, "Select objects by what they are, not by where.");
  }
}
