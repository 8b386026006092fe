import type { Frame } from "@simpipe/core";
import { columnQuantities } from "./columns.ts";
import { charge, mass } from "./properties.ts";
import type { Quantity } from "./quantity.ts";

export { charge, mass, type Quantity };

export const QUANTITIES: readonly Quantity[] = [mass, charge];

/** By name. A column of the frame wins over a listed quantity. */
export function quantitiesIn(frame: Frame): Map<string, Quantity> {
  return new Map([...QUANTITIES, ...columnQuantities(frame)].map((quantity) => [quantity.name, quantity]));
}
