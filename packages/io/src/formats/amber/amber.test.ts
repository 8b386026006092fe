import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { boxVolume } from "@simpipe/core";
import { expect, test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { read } from "../testing/memory.ts";
import { parsePrmtop } from "./prmtop.ts";

const topology = fileURLToPath(new URL("fixtures/salt-water.prmtop", import.meta.url));
const FRAME = `   1.000-100.500   3.000   4.000   5.000   6.000   7.000   8.000   9.000  10.000
  11.000  12.000
  30.000  30.000  30.000
`;
const MDCRD = `\n${FRAME}${FRAME}`;
const PAIR = "\n    2  0.1100000E+01\n   1.0000000-200.0000000   3.0000000   4.0000000   5.0000000   6.0000000\n";
const VELOCITIES = "   1.0000000   0.0000000   0.0000000   0.0000000   0.0000000   0.0000000\n";
const BOX = "  20.0000000  30.0000000  40.0000000  90.0000000  90.0000000  90.0000000\n";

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
  const [both, boxed, moving] = await Promise.all([VELOCITIES + BOX, BOX, VELOCITIES].map((end) => read(PAIR + end)));
  expect(both.frames[0]).toMatchObject({ time: 1100, box: [20, 0, 0, 0, 30, 0, 0, 0, 40] });
  expect(both.positions).toEqual([[1, -200, 3, 4, 5, 6]]);
  expect([boxed.frames[0].columns.velocity, moving.frames[0].box]).toEqual([undefined, null]);
  // AMBER's unit of time is 48.888 fs.
  expect(1 / moving.frames[0].columns.velocity[0]).toBeCloseTo(48.888, 3);
});

test("damaged files are read or refused", async () => {
  await fuzz(readFileSync(topology, "utf8"), (text) => parsePrmtop(text, "in"));
  await fuzz(MDCRD, (text) => read(text, { topology }));
  await fuzz(PAIR + VELOCITIES + BOX, read);
});
