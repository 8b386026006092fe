import { expect, test } from "vitest";
import { read, saltWater, written } from "../testing/memory.ts";
import { GRO } from "../testing/samples.ts";

test("GRO is read in Å and fs", async () => {
  const { header, frames, positions } = await read(GRO + GRO);
  expect(header.topology.atomTypes.map(({ element }) => element)).toEqual(["C", "Ca"]);
  expect(positions[1]).toEqual([1.25, -1005, 10, 10, 20, 30]);
  expect(frames[0]).toMatchObject({ step: 550, time: 1100, box: [30, 0, 0, 10, 40, 0, 5, -2.5, 50] });
  expect([...frames[0].columns.velocity.subarray(0, 2)]).toEqual([0.005, -0.01]);
});

test.each(["", "12"])("the title may be %j, and the numbers wider", async (title) => {
  const frame = `${title}\n1\n    1SOL     OW    1   0.12500   0.25000   0.50000\n0 0 0\n`;
  const { header, frames, positions } = await read(frame + frame);
  expect([header.units.time, frames[1].box, positions[1]]).toEqual(["frame", null, [1.25, 2.5, 5]]);
});

test.each([3, 100, 180])("a frame that lacks %d bytes is left out", async (bytes) => {
  const { frames, warnings } = await read((GRO + GRO).slice(0, -bytes));
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
});

test("GRO is written in its columns, and refuses what they cannot hold", async () => {
  const lines = String(await written("gro", [saltWater(0)])).split("\n");
  expect(lines[0]).toContain("t= 0.2 step= 100");
  expect(lines[3]).toBe("    1SOL     HW    2   0.075   0.063   0.000");
  expect(lines[6]).toBe("   2.00000   1.80000   1.60000   0.00000   0.00000   0.40000   0.00000  -0.30000   0.20000");
  const far = saltWater(0, { position: new Float64Array(12).fill(-10_000) });
  await expect(written("gro", [far])).rejects.toThrow("does not fit");
});

test("the names of coarse-grained beads give no element, and so no mass", async () => {
  const row = ([residue, name], k) =>
    `    1${residue.padEnd(5)}${name.padStart(5)}    ${k + 1}   0.100   0.100   0.100\n`;
  for (const beads of [["LYS BB", "LYS SC1"], ["DPPC PO4", "DPPC C1A"], ["W W"]]) {
    const { header, warnings } = await read(
      `beads\n${beads.length}\n${beads.map((bead, k) => row(bead.split(" "), k)).join("")}3 3 3\n`,
    );
    expect(header.topology.atomTypes.map(({ element, mass }) => [element, mass])).toEqual(
      beads.map(() => ["X", undefined]),
    );
    expect(warnings).toHaveLength(1);
  }
});
