import { expect, test } from "vitest";
import { read } from "../testing/memory.ts";
import { CIF } from "../testing/samples.ts";

test("models are frames, with the author's names and one alternative location", async () => {
  const { header, frames, positions } = await read(CIF);
  expect(header.topology.atomTypes).toEqual([
    { name: "O5'", element: "O", mass: 15.999 },
    { name: "CA", element: "Ca", mass: 40.078 },
  ]);
  expect(header.topology.hierarchy.chains).toEqual([{ name: "X", segment: 0 }]);
  expect([positions[1], frames[1].box]).toEqual([
    [2, 2, 3, 4, 5, 6],
    [10, 0, 0, 0, 20, 0, 0, 0, 30],
  ]);
});

test("a model that is cut off is left out, and a crystal's CIF is named", async () => {
  const { frames, warnings } = await read(CIF.slice(0, -6));
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
  await expect(read("data_x\nloop_\n_atom_site_fract_x\n0.5\n")).rejects.toThrow("CIF of crystals");
});
