import type { Units } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";

export interface Neighbourhood {
  readonly rcut: number;
  /** Absent: see `neighboursFor`. */
  readonly sele2?: string;
}

/** A number for each object, ready to be measured. */
export interface Quantity {
  readonly name: string;
  /** For a legend or an axis. Absent: the name. */
  readonly label?: string;
  unit(units: Units): string | undefined;
  /** For each of the StuntDoubles `indices`. NaN where it has none. */
  measure(snapshot: Snapshot, indices: Int32Array): Float64Array;
}

/** One that an object has from its neighbours within a cutoff. */
export interface LocalQuantity extends Pick<Quantity, "name" | "label"> {
  /** Absent: a pure number. */
  unit?(units: Units): string | undefined;
  /** It is of the measured objects together, whatever they are called. */
  readonly isCollective?: boolean;
  measureAmong(snapshot: Snapshot, indices: Int32Array, neighbourhood: Neighbourhood): Float64Array;
}
