// What a frame's state says of a run with reverse non-equilibrium dynamics.
import type { Vec3 } from "./vector.ts";

/** In kcal/mol, amu Å/fs, amu Å²/fs, and molecules or e. */
export type RnemdAmounts = {
  readonly energy: number;
  readonly momentum: Vec3;
  readonly angularMomentum: Vec3;
  readonly particles: number;
};

/** Its tables have a row for each bin, with null where a bin has no value. */
export type RnemdColumn = {
  readonly title: string;
  readonly unit: string;
  /** The names of its values, where they are not a vector's. */
  readonly parts?: readonly string[];
  readonly means: readonly (readonly (number | null)[])[];
  readonly intervals: readonly (readonly (number | null)[])[];
};

/** Of the whole run so far. Times are in fs and the area in Å². */
export type RnemdReport = {
  readonly method: string;
  readonly fluxType: string;
  readonly coordinate: string;
  readonly exchangeTime: number;
  readonly selections: Readonly<Record<string, string>>;
  readonly duration: number;
  readonly area: number;
  /** For each Å² and fs. */
  readonly target: RnemdAmounts;
  readonly delivered: RnemdAmounts;
  readonly trials: number;
  readonly failures: number;
  readonly columns: readonly RnemdColumn[];
};
