import { expect, test } from "vitest";
import { ActinSimulation } from "./simulation.ts";
import { cometOf, type Values } from "./testing/comets.ts";

test.each<[Values, RegExp]>([
  [{ LINK_FORCE: 150, LINK_BREAKAGE_FORCE: 150 }, /nodes jump to and fro/],
  [{ NODE_REPULSIVE_MAG: 1e8 }, /leapt more than/],
  [{ MOFI: 1e-9 }, /Raise NUCLEATOR_INERTIA or MOFI/],
])("%o is reported as unstable", (values, message) => {
  const simulation = new ActinSimulation(cometOf({ P_NUC: 6, CROSSLINKDELAY: 10, ...values }, "mixed"));
  expect(() => simulation.advance(900)).toThrow(message);
});
