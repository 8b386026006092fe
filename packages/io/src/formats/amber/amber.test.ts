import { fileURLToPath } from "node:url";
import { boxVolume } from "@simpipe/core";
import { expect, test } from "vitest";
import { read } from "../testing/memory.ts";
import { MDCRD, RESTART_BOX, RESTART_POSITIONS, RESTART_VELOCITIES } from "../testing/samples.ts";

const topology = fileURLToPath(new URL("fixtures/salt-water.prmtop", import.meta.url));

test("a prmtop file gives mdcrd its atoms, bonds and angles", async () => {
  const { header, frames, positions } = await read(MDCRD, { topology });
  const { atomTypes, molecules } = header.topology;
  expect(atomTypes.map(({ element, charge }) => `${element} ${charge}`)).toEqual([
    "O -0.834",
    "H 0.417",
    "H 0.417",
    "Na 1",
  ]);
  expect(molecules.map(({ name, bonds }) => `${name} ${bonds.join(" ")}`)).toEqual(["WAT 0,1 0,2", "Na+ "]);
  expect(positions[1]).toEqual([1, -100.5, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  // A truncated octahedron has 4√3/9 of the volume of a cube.
  expect(boxVolume(frames[1].box) / 30 ** 3).toBeCloseTo((4 * Math.sqrt(3)) / 9, 6);
});

test("mdcrd needs a topology, and gives its whole frames", async () => {
  await expect(read(MDCRD)).rejects.toThrow("--topology");
  const { frames, warnings } = await read(MDCRD.slice(0, -3), { topology });
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
});

test("a restart file's velocities are told from its box", async () => {
  const [both, boxed, moving] = await Promise.all(
    [RESTART_VELOCITIES + RESTART_BOX, RESTART_BOX, RESTART_VELOCITIES].map((end) => read(RESTART_POSITIONS + end)),
  );
  expect(both.frames[0]).toMatchObject({ time: 1100, box: [20, 0, 0, 0, 30, 0, 0, 0, 40] });
  expect(both.positions).toEqual([[1, -200, 3, 4, 5, 6]]);
  expect([boxed.frames[0].columns.velocity, moving.frames[0].box]).toEqual([undefined, null]);
  // AMBER's unit of time is 48.888 fs.
  expect(1 / moving.frames[0].columns.velocity[0]).toBeCloseTo(48.888, 3);
});
