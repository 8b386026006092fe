import { looseTopology } from "@simpipe/core";
import { expect, it } from "vitest";
import { frameOf, headerOf } from "../../../../../test/molecules.ts";
import { bondFinder } from "./bonds.ts";
import { visibleAtomsFor } from "./visible-atoms.ts";

it.each([3, 9])("finds the bonds of a cubic lattice of carbon, %i atoms a side", (side) => {
  const header = { ...headerOf(), topology: looseTopology([{ name: "C", element: "C" }]) };
  const positions = new Float64Array(3 * side ** 3).map((_, i) => 1.54 * (Math.floor(i / 3 / side ** (i % 3)) % side));
  const frame = frameOf([...positions]);
  const bonds = bondFinder(header, true)({ frame, visible: visibleAtomsFor(header)(frame), positions });
  expect(bonds.length / 2).toBe(3 * side * side * (side - 1));
});
