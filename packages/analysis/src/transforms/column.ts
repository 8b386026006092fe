import { indicesWhere, kindOf } from "@simpipe/core";
import type { Quantity } from "../quantities/quantity.ts";
import { Snapshots } from "../snapshots.ts";
import { type Transform, withColumns } from "./transform.ts";

/** Stores a quantity of each object as a column, which pictures and selections can then use. */
export function addingColumn(quantity: Quantity): Transform {
  return (header) => {
    const snapshots = new Snapshots(header);
    const unit = quantity.unit(header.units);
    let index = -1;
    return {
      header: unit ? { ...header, units: { ...header.units, [quantity.name]: unit } } : header,
      apply(frame) {
        index += 1;
        const snapshot = snapshots.of(frame, index);
        const objects = indicesWhere(snapshot.all, (each) => !kindOf(snapshot.all, each).member);
        return withColumns(frame, { [quantity.name]: quantity.measure(snapshot, objects) });
      },
    };
  };
}
