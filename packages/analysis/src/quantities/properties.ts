import { kindOf, unitOf } from "@simpipe/core";
import type { Quantity } from "./quantity.ts";

/** From the frame, where it has a column of that name, and else from the topology. */
function property(name: "mass" | "charge"): Quantity {
  return {
    name,
    unit: (units) => unitOf(units, name),
    measure({ all, frame }, indices) {
      const column = all.topology.components.length === 0 ? frame.columns[name] : undefined;
      return Float64Array.from(indices, (index) => (column ? column[index] : kindOf(all, index)[name]));
    },
  };
}

export const mass = property("mass");
export const charge = property("charge");
