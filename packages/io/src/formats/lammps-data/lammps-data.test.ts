import { expect, test } from "vitest";
import { parsePsf } from "../psf/read.ts";
import { writePsf } from "../psf/write.ts";
import { read } from "../testing/memory.ts";
import { LAMMPS_DATA } from "../testing/samples.ts";
import { writeLammpsData } from "./write.ts";

async function rewritten(writer) {
  const { header, frames } = await read(LAMMPS_DATA);
  const pieces = [];
  const sink = { name: "out", write: async (data) => void pieces.push(data), close: async () => {} };
  const { write, close } = await writer(sink, header);
  await write(frames[0]);
  await close();
  return pieces.join("");
}

test("atoms are sorted by id and unwrapped, and come back as they were written", async () => {
  for (const text of [LAMMPS_DATA, await rewritten(writeLammpsData)]) {
    const { header, frames, positions } = await read(text);
    expect(header.units).toMatchObject({ length: "Å", velocity: "Å/fs" });
    expect(header.topology.atomTypes.map(({ name, element }) => name + element)).toEqual(["OWO", "2H"]);
    expect(positions).toEqual([[4, 5, 6, 3, 12, 3]]);
    expect(frames[0]).toMatchObject({ step: 40, origin: [-1, 0, 0], box: [10, 0, 0, 2, 10, 0, 0, 0, 10] });
    const { links, charge, velocity } = frames[0].columns;
    expect([...links, ...charge, velocity[3]]).toEqual([1, 0, -0.4, 0.4, 0.5]);
  }
});

test("a PSF file gets the masses, charges and bonds", async () => {
  const { topology, links } = parsePsf(await rewritten(writePsf), "in");
  expect(topology.atomTypes[0]).toMatchObject({ name: "OW", mass: 15.999, charge: -0.4 });
  expect(topology.molecules.flatMap(({ bonds }) => bonds.flat()).concat([...links])).toEqual([1, 0]);
});

test("neither units nor a doubtful style are guessed", async () => {
  expect((await read(LAMMPS_DATA.replace(", units = real", ""))).header.units.length).toBeUndefined();
  await expect(read("title\n1 atoms\nAtoms\n\n1 1 1 0 0 0\n")).rejects.toThrow("in:3: the rows do not show");
  await expect(read(LAMMPS_DATA.replace("2 atoms", "2000000000 atoms"))).rejects.toThrow("Atoms has 2 rows");
});

test.each([
  [14.01, "N"],
  [14.02, "X"],
  [14.027, "X"],
])("a united CH₂ is no nitrogen: %d is %s", async (mass, element) => {
  const cell = ["x", "y", "z"].map((axis) => `0 9 ${axis}lo ${axis}hi\n`).join("");
  const { header } = await read(`t\n\n1 atoms\n1 atom types\n${cell}\nMasses\n\n1 ${mass}\n\nAtoms\n\n1 1 1 1 1\n`);
  expect(header.topology.atomTypes[0].element).toBe(element);
});
