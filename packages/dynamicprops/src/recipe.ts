// What a time correlation is made of: an observable, a product of its values at two times, and perhaps bins.
import type { Snapshot } from "@simpipe/analysis";

/** What is followed in one frame, as indices of StuntDoubles. A pair, such as a bond, has a partner for each. */
export interface Followed {
  readonly indices: Int32Array;
  readonly partners?: Int32Array;
}

/** Objects that lack this are left out. */
export interface Need {
  readonly what: string;
  /** For when none has it. */
  readonly remedy?: string;
  has(snapshot: Snapshot, index: number): boolean;
}

export interface Observable {
  /** How many values it has for one object, or for the system. */
  readonly width: number;
  readonly needs?: Need;
  /** It calls `pathsOf`, or reads velocities, which the pass then prepares. */
  readonly reads?: "paths" | "velocities";
  /** Measuring a frame takes longer than copying it to another thread. */
  readonly isCostly?: boolean;
  /** An object whose value is NaN counts as absent from that frame. Otherwise NaN is an error. */
  readonly mayBeMissing?: boolean;
  values(snapshot: Snapshot, indices: Int32Array, partners?: Int32Array): Float64Array;
}

/** Stands for the number 1 among the places of `Features`. */
export const ONE = -1;

/** Numbers that depend on one time: places among the observable's values, or a function that writes them. */
export type Features = readonly number[] | ((values: Float64Array, out: Float64Array) => void);

/** One curve, written as a scalar product a(0)·b(t), which Fourier transforms can sum over all time origins. */
export interface Channel {
  /** The length of a and of b. */
  readonly features: number;
  readonly earlier: Features;
  /** Absent: b is a. */
  readonly later?: Features;
  /** The curve is |a(t) − a(0)|² instead. */
  readonly isDisplacement?: boolean;
}

export interface ScalarProducts {
  readonly channels: readonly Channel[];
  /**
   * So many of the first values are measured from where the object started. A displacement is a small difference of
   * large products, and this keeps them small.
   */
  readonly relative?: number;
  /** They are measured from the object's own mean instead. */
  readonly isCentred?: boolean;
}

/** Any function of two times. It costs frames × lags, so it may pick its lags. */
export interface DirectProduct {
  readonly curves: number;
  /** Rising, in frames, below `end`. Absent: all. */
  lags?(end: number, interval: number): number[];
  /** Adds to each of `sums` for the values that start at `earlier` and at `later`. */
  add(values: Float64Array, earlier: number, later: number, sums: Float64Array): void;
}

export type Product = ScalarProducts | DirectProduct;

export interface Bins {
  readonly count: number;
  /** A pair of times counts only if the object is in the same bin at both. Otherwise its bin at the origin decides. */
  readonly holdAtEnd?: boolean;
  /** −1 where an object is in none. */
  of(snapshot: Snapshot, indices: Int32Array): Float64Array;
}

export interface Recipe {
  /** What has a history of its own. One selected object stands for a molecule, and all for the system. Absent: objects. */
  readonly subjects?: "molecules" | "system";
  /** Follows these in place of the selected objects. */
  choose?(snapshot: Snapshot, selected: Int32Array): Followed;
  /** What those are, such as "bond between selected atoms". */
  readonly chosen?: string;
  readonly observable: Observable;
  readonly product: Product;
  readonly bins?: Bins;
  /** A history ends, and another begins, at a gap; or where the first value is a new label, of which −1 is none. */
  readonly restarts?: "at gaps" | "at new labels";
  /** Means are over all time origins that the trajectory outlasts, whether or not the object does. */
  readonly isSurvival?: boolean;
  /** The curves, from the means of the product at one lag. Absent: those means. */
  reduce?(means: readonly number[], lag: { readonly time: number; readonly atZero: readonly number[] }): number[];
}

export function curveCount(product: Product): number {
  return "channels" in product ? product.channels.length : product.curves;
}
