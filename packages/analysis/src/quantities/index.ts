import type { Frame } from "@simpipe/core";
import { secondInvariant, thirdInvariant } from "../harmonics.ts";
import { columnQuantities } from "./columns.ts";
import {
  clusterSize,
  coordination,
  generalizedCoordination,
  ofShell,
  secondaryCoordination,
  steinhardt,
} from "./local.ts";
import { charge, kineticEnergy, mass } from "./properties.ts";
import type { LocalQuantity, Quantity } from "./quantity.ts";
import { centrosymmetry, commonNeighbourClass, tetrahedrality } from "./shell-shape.ts";

export { charge, mass, type Quantity };

/** One that joins this list can be binned, followed in time, selected on, stored as a column and shown as a colour. */
export const QUANTITIES: readonly (Quantity | LocalQuantity)[] = [
  mass,
  charge,
  kineticEnergy,
  coordination,
  secondaryCoordination,
  generalizedCoordination,
  steinhardt("q4", "Q₄", 4, secondInvariant),
  steinhardt("q6", "Q₆", 6, secondInvariant),
  steinhardt("w4", "Ŵ₄", 4, thirdInvariant),
  steinhardt("w6", "Ŵ₆", 6, thirdInvariant),
  ofShell("tetrahedrality", tetrahedrality),
  { ...ofShell("centrosymmetry", centrosymmetry), unit: ({ length }) => length && `${length}²` },
  { ...ofShell("cna", commonNeighbourClass), label: "common-neighbour class" },
  clusterSize,
];

/** By name. A column of the frame wins over a listed quantity. */
export function quantitiesIn(frame: Frame): Map<string, Quantity | LocalQuantity> {
  return new Map([...QUANTITIES, ...columnQuantities(frame)].map((quantity) => [quantity.name, quantity]));
}
