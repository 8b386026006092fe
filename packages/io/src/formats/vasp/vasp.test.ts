import { expect, test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { read } from "../testing/memory.ts";

const opening = (scale: string) => `salt\n${scale}\n2 0 0\n1 2 0\n0 0 2\nNa_pv Cl\n1 1\n`;
const configuration = (n: number) => `Direct configuration= ${n}\n0.0 0.0 0.0\n0.5 0.5 0.25\n`;
const POSCAR = `${opening("-64")}Selective dynamics\nCartesian\n0 0 0 T T F\n1 0.5 0 F F F\n\n0.01 0 0\n0.0 0 0\n`;
const XDATCAR = opening("1") + configuration(1) + configuration(2) + opening("1 2 4") + configuration(3);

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

test.each([POSCAR, XDATCAR])("damaged file %# is read or refused", (sample) => fuzz(sample, read));
