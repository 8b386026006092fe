import type { Units } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";

/** A number for each object. One that joins the list in index.ts can colour a picture and be stored as a column. */
export interface Quantity {
  readonly name: string;
  /** For a legend or an axis. Absent: the name. */
  readonly label?: string;
  unit(units: Units): string | undefined;
  /** For each of the StuntDoubles `indices`. NaN where it has none. */
  measure(snapshot: Snapshot, indices: Int32Array): Float64Array;
}
