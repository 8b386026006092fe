import { expect, test } from "vitest";
import { read } from "../testing/memory.ts";
import { POSCAR, XDATCAR } from "../testing/samples.ts";

test("POSCAR's negative scale is a volume", async () => {
  const { header, frames, positions } = await read(POSCAR);
  expect(header.topology.atomTypes.map(({ element }) => element)).toEqual(["Na", "Cl"]);
  expect([frames[0].box, positions[0]]).toEqual([
    [4, 0, 0, 2, 4, 0, 0, 0, 4],
    [0, 0, 0, 2, 1, 0],
  ]);
  expect(frames[0].columns.velocity[0]).toBe(0.01);
});

test("XDATCAR's cell may change", async () => {
  const { frames, positions } = await read(XDATCAR, { timestep: 2 });
  expect(frames.map(({ time }) => time)).toEqual([2, 4, 6]);
  expect(positions.slice(1).map((position) => position.slice(3))).toEqual([
    [1.5, 1, 0.5],
    [1.5, 2, 2],
  ]);
  expect((await read(XDATCAR.slice(0, -8))).frames).toHaveLength(2);
});
