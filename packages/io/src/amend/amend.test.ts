import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setWarningHandler } from "@simpipe/core";
import { afterAll, expect, test } from "vitest";
import { lammpsFrame, read, SALT_WATER_PSF, saltWater, written } from "../formats/testing/memory.ts";
import { withinRange } from "../frame-range.ts";
import { openTrajectory } from "../trajectory.ts";

const folder = mkdtempSync(join(tmpdir(), "amend-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function saved(content) {
  files += 1;
  const path = join(folder, String(files));
  writeFileSync(path, content);
  return path;
}

/** The time and the first x of each frame. */
async function joined(...contents) {
  const handler = setWarningHandler(() => {});
  try {
    const rows = [];
    const { frames } = withinRange(await openTrajectory(contents.map(saved)), {});
    for await (const { time, columns } of frames) rows.push(`${time} ${columns.position[0]}`);
    return rows;
  } finally {
    setWarningHandler(handler);
  }
}

const FOUR = lammpsFrame(0, "id type x y z", ["1 1 0 0 0", "2 2 1 0 0", "3 2 0 1 0", "4 3 5 5 5"]);
const argon = (comment, x) => `1\n${comment}\nAr ${x} 0 0\n`;

test("--topology names the atoms of a file that has types of its own", async () => {
  const topology = saved(SALT_WATER_PSF);
  const { header, frames } = await read(FOUR, { topology });
  expect(header.topology.hierarchy.atomNames).toEqual(["OH2", "H1", "H2", "SOD"]);
  expect(Object.keys(frames[0].columns).sort()).toEqual(["id", "links", "position"]);
  await expect(read(argon("", 0), { topology })).rejects.toThrow("it has 4 atoms, but in has 1");
});

test("--elements gives elements and their masses, and refuses what is not there", async () => {
  const { header } = await read(FOUR, { elements: "1=O,2=h" });
  expect(header.topology.atomTypes).toMatchObject([
    { name: "O", number: 1, mass: 15.999 },
    { element: "H", mass: 1.008 },
    { element: "X", mass: undefined },
  ]);
  await expect(read(FOUR, { elements: "7=O" })).rejects.toThrow("has no type 7");
  await expect(read(FOUR, { elements: "1=Oz" })).rejects.toThrow("names no element");
});

test("--box is for a file without one", async () => {
  const { frames } = await read(argon("", 0), { box: "2,4,6,90,90,60" });
  expect(frames[0].box).toEqual([2, 0, 0, 2, Math.sqrt(12), 0, 0, 0, 6].map((value) => expect.closeTo(value, 12)));
  await expect(read(FOUR, { box: "9" })).rejects.toThrow("has a box of its own");
  for (const box of ["", "1,2", "-1", "1,1,1,10,10,170"]) await expect(read(FOUR, { box })).rejects.toThrow("no box");
});

test("--units names what a file does not state, and never overrules it", async () => {
  const unitsOf = async (text, options) => (await read(text, options)).header.units;
  expect(await unitsOf(FOUR, { units: "metal" })).toMatchObject({ length: "Å", time: "step", velocity: "Å/ps" });
  expect(await unitsOf(FOUR, { units: "lj", timestep: 0.005 })).toMatchObject({ length: "σ", time: "τ" });
  const xyz = argon("Atoms. Timestep: 5 Time: 0.5", 0);
  expect(await unitsOf(xyz, { units: "nano" })).toMatchObject({ length: "nm", time: "ns" });
  await expect(unitsOf(`ITEM: UNITS\nreal\n${FOUR}`, { units: "metal" })).rejects.toThrow("units of its own");
});

test("files are joined in order of time and in the units of the first", async () => {
  expect(await joined(argon("time=1000", 2), argon("time=200", 1))).toEqual(["200 1", "1000 2"]);
  expect(await joined(argon("time=200", 1), argon("time = 1 ps", 2))).toEqual(["200 1", "1000 2"]);
});

test("a frame is a repeat only if its positions are", async () => {
  expect(await joined(argon("time=5", 1), argon("time=5", 1), argon("time=5", 2))).toEqual(["5 1", "5 2"]);
});

test("files without a clock of their own follow each other", async () => {
  expect(await joined(argon("", 1), argon("", 1), argon("", 3))).toEqual(["0 1", "1 1", "2 3"]);
  const part = (first) =>
    written(
      "dcd",
      [0, 1].map((n) => saltWater(n, { position: saltWater(first + n).position })),
    );
  expect(await joined(await part(0), await part(2))).toEqual(["200 0", "300 1", "400 2", "500 3"]);
});

test("the files of LAMMPS's ranks are refused", async () => {
  const [a, b] = [1, 2].map((id) => lammpsFrame(0, "id type x y z", [`${id} 1 ${id} 0 0`]));
  await expect(joined(a, b)).rejects.toThrow("LAMMPS's ranks");
});

test("masses and charges have their units where lengths are in Å, and only there", async () => {
  const topology = saved(SALT_WATER_PSF);
  const xyz = `4\n\n${"X 0 0 0\n".repeat(4)}`;
  expect((await read(xyz, { topology })).header.units).toMatchObject({ mass: "amu", charge: "e" });
  expect((await read(FOUR, { topology })).header.units.mass).toBeUndefined();
});
