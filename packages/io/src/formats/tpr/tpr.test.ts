import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { read, saltWater, written } from "../testing/memory.ts";

// gmx grompp 2026 made it from a rigid water and an ion, with a spring between them that is no bond.
const topology = fileURLToPath(new URL("fixtures/salt-water.tpr.gz", import.meta.url));

test("a TPR file names the atoms of a trajectory", async () => {
  const { header, frames } = await read(await written("xtc", [saltWater(0)]), { topology });
  const { atomTypes, molecules, hierarchy } = header.topology;
  expect(atomTypes[0]).toEqual({ name: "OW", baseTypes: ["OT"], element: "O", mass: 15.9994, charge: -0.834 });
  expect(molecules.map(({ name, bonds }) => `${name} ${bonds.join(" ")}`)).toEqual(["SOL 0,1 0,2", "NA "]);
  expect(hierarchy.residues.map(({ number }) => number)).toEqual([1, 2]);
  expect(frames[0].columns.links).toBeUndefined();
});
