// Turns a vector of each object, its position or its velocity, into the motion that was asked for.
import { Snapshots, weightsOf, wholeObjects } from "@simpipe/analysis";
import { type Frame, type Header, isSameColumn, type StuntDoubles, sum, UsageError } from "@simpipe/core";
import type { Correlation } from "../correlation.ts";
import { earlierRows } from "../identity.ts";
import { type MotionOptions, unionOfAxes } from "./options.ts";

/** Three values for each key. */
interface Vectors {
  readonly keys: Float64Array;
  readonly values: Float64Array;
}

/** Each object's change since `before`, or NaN for one that is new. */
function stepsBetween(before: Vectors, { keys, values }: Vectors): Float64Array {
  if (isSameColumn(before.keys, keys)) return values.map((value, k) => value - before.values[k]);
  const rows = earlierRows(before.keys, keys);
  return values.map((value, k) => {
    const row = rows[Math.floor(k / 3)];
    return row < 0 ? Number.NaN : value - before.values[3 * row + (k % 3)];
  });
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
  /** The axes along which some object has moved so far, such as "xy". */
  moving = "";
  private readonly correlation: Correlation;
  private readonly options: MotionOptions;
  private readonly snapshots: Snapshots;
  private readonly modelAxes: string;
  private lastSample: Vectors | undefined;
  private lastSystem: Vectors | undefined;
  private travelled = [0, 0, 0];

  constructor(header: Header, correlation: Correlation, options: MotionOptions) {
    if (header.dimensions === 2 && options.axes?.includes("z")) {
      throw new UsageError("this model has no z axis", "Give --axes x, y or xy.");
    }
    this.correlation = correlation;
    this.options = options;
    this.snapshots = new Snapshots(header);
    this.modelAxes = "xyz".slice(0, header.dimensions);
  }

  /** Takes each frame in turn. With `--centers`, `indices` has one object of each molecule. */
  sample(all: StuntDoubles, frame: Frame, indices: Int32Array, keys: Float64Array): Float64Array {
    const { centers, axes = "xyz", "remove-drift": removesDrift } = this.options;
    const drift = removesDrift ? this.drift(all, frame) : [0, 0, 0];
    if (indices.length === 0) return new Float64Array(0);
    const values = centers ? this.centres(all, frame, indices) : this.correlation.values(all, frame, indices);
    this.noteAxes({ keys, values });
    if (!removesDrift && axes === "xyz") return values;
    const counts = [..."xyz"].map((axis) => axes.includes(axis));
    return values.map((value, k) => (counts[k % 3] ? value - drift[k % 3] : 0));
  }

  private noteAxes(sample: Vectors): void {
    if (this.moving === this.modelAxes) return;
    const steps = this.correlation.displacement ? stepsBetween(this.lastSample ?? sample, sample) : sample.values;
    this.lastSample = sample;
    const moves = [false, false, false];
    for (let k = 0; k < steps.length; k++) if (Math.abs(steps[k]) > 0) moves[k % 3] = true;
    this.moving = unionOfAxes(this.moving, [...this.modelAxes].filter((_, axis) => moves[axis]).join(""));
  }

  /** The velocity of the system's centre of mass, or the sum of its steps, so that objects may come and go. */
  private drift(all: StuntDoubles, frame: Frame): number[] {
    const objects = wholeObjects(all);
    const weights = weightsOf(this.snapshots.of(frame, 0), objects);
    const values = this.correlation.values(all, frame, objects);
    if (!this.correlation.displacement) return weightedMeanOf(values, weights);
    const system = { keys: Float64Array.from(frame.columns.id ?? objects), values };
    const step = weightedMeanOf(stepsBetween(this.lastSystem ?? system, system), weights);
    this.lastSystem = system;
    this.travelled = this.travelled.map((sofar, axis) => sofar + step[axis]);
    return this.travelled;
  }

  /** A molecule that a face cuts gets a centre that is off by a constant, which no displacement sees. */
  private centres(all: StuntDoubles, frame: Frame, indices: Int32Array): Float64Array {
    const rowOf = new Map(Array.from(indices, (index, row) => [all.molecule[index], row]));
    const parts = wholeObjects(all).filter((index) => rowOf.has(all.molecule[index]));
    const weights = weightsOf(this.snapshots.of(frame, 0), parts);
    const values = this.correlation.values(all, frame, parts);
    const moments = new Float64Array(3 * indices.length);
    const totals = new Float64Array(indices.length);
    parts.forEach((index, n) => {
      const row = rowOf.get(all.molecule[index]) as number;
      totals[row] += weights[n];
      for (let axis = 0; axis < 3; axis++) moments[3 * row + axis] += weights[n] * values[3 * n + axis];
    });
    return moments.map((moment, k) => moment / totals[Math.floor(k / 3)]);
  }
}

/** The first of `selected` in each molecule. */
export function onePerMolecule(all: StuntDoubles, selected: Int32Array): Int32Array {
  const seen = new Set<number>();
  return selected.filter((index) => {
    const isFirst = !seen.has(all.molecule[index]);
    seen.add(all.molecule[index]);
    return isFirst;
  });
}
