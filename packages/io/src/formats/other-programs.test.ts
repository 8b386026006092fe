// Habits of other programs, in files that are otherwise plain.
import { rotate } from "@simpipe/core";
import { expect, test } from "vitest";
import { lammpsFrame, read, saltWater, written } from "./testing/memory.ts";

const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const elementsOf = ({ header }) => Object.fromEntries(header.topology.atomTypes.map((t) => [t.name, t.element]));
const xyz = (comment, ...rows) => `${rows.length}\n${comment}\n${rows.join("\n")}\n`;
/** `fields` are columns 13 to 26. */
const atom = (fields, x = 0) => `ATOM      1 ${fields}    ${x.toFixed(3).padStart(8)}   0.000   0.000\n`;

test.each([
  [" CA  ALA A   1", "C"],
  ["CA   ALA A   1", "C"],
  ["HG21 THR A   1", "H"],
  [" NA  HEM A   1", "N"],
  [" FE  HEM A   1", "Fe"],
  [" NA  NA+ A   1", "Na"],
  [" POT POT A   1", "K"],
  [" CL1 LIG A   1", "Cl"],
  ["SE   MSE A   1", "Se"],
])("%j in a PDB file is %s", async (fields, element) => {
  expect(Object.values(elementsOf(await read(atom(fields))))).toEqual([element]);
});

test("an XYZ file may hold symbols in capitals, names of atoms, or atomic numbers", async () => {
  expect(elementsOf(await read(xyz("", "CA 0 0 0", "O 2 0 0")))).toEqual({ CA: "Ca", O: "O" });
  const named = await read(xyz("", "CA 0 0 0", "HA 1 0 0", "NA 2 0 0"));
  expect(elementsOf(named)).toEqual({ CA: "C", HA: "H", NA: "X" });
  expect(named.warnings.join()).toMatch(/NA is in doubt/);
  expect(elementsOf(await read(xyz("Properties=Z:I:1:pos:R:3", "79 0 0 0")))).toEqual({ Au: "Au" });
});

test("i-PI's bohr become Å, and its velocities are not taken for positions", async () => {
  const comment = "# CELL(abcABC): 10 10 10 90 90 90 Step: 7 Bead: 0 positions{atomic_unit} cell{angstrom}";
  const { header, frames, positions } = await read(xyz(comment, "H 1 0 0"));
  expect([frames[0].step, frames[0].box[0], positions[0][0]]).toEqual(near([7, 10, 0.529177]));
  expect(header.units.length).toBe("Å");
  await expect(read(xyz(comment.replace("positions", "velocities"), "H 1 0 0"))).rejects.toThrow("not positions");
});

test("the length of a step is not its number", async () => {
  expect((await read(xyz("timestep=0.5", "H 0 0 0").repeat(2))).frames.map(({ step }) => step)).toEqual([0, 1]);
});

test("ASE's momenta are velocities, and its sheet has a box that starts at 0", async () => {
  const comment = 'Lattice="4 0 0 0 4 0 0 0 0" Properties=species:S:1:pos:R:3:masses:R:1:momenta:R:3';
  const { header, frames } = await read(xyz(comment, "C 0 0 1 2 2 0 0", "C 0 0 3 2 0 0 0"));
  // ase.units.fs is 0.0982269.
  expect(frames[0].columns.velocity[0]).toBeCloseTo(0.0982269, 6);
  expect([frames[0].box[8], ...frames[0].origin]).toEqual(near([3, 0, 0, 0.5]));
  expect(header.periodic).toEqual([true, true, false]);
});

test("each PDB atom has its first location, whatever the letter", async () => {
  const text = atom(" CA AALA A   1", 1) + atom(" CA BALA A   1", 2) + atom(" O  BHOH A   2", 3);
  expect((await read(text)).positions).toEqual([[1, 0, 0, 3, 0, 0]]);
});

test("a PDB file may start with any record, have stars for numbers, and cells after its models", async () => {
  const water = atom(" OW  SOL  ****") + atom(" HW  SOL  ****");
  const model = (side) => `MODEL 1\n${water}${water}ENDMDL\nCRYST1${`   ${side}.000`.repeat(3)}\n`;
  const { header, frames } = await read(`EXPDTA    THEORETICAL MODEL\n${model(30)}${model(29)}`);
  expect(header.topology.hierarchy.residues.map(({ firstAtom }) => firstAtom)).toEqual([0, 2]);
  expect(frames.map(({ box }) => box[0])).toEqual([30, 29]);
});

test("a LAMMPS compute keeps its name and may be nan, and a level sheet in a thin box has two dimensions", async () => {
  const rows = ["1 0 0 0.5 1 0 0 -nan", "2 0.5 0 0.5 1 0 0 inf"];
  const dump = (z) => lammpsFrame(0, "id xs ys zs c_q[1] c_q[2] c_q[3] c_q[4]", rows, `pp pp pp\n0 30\n0 30\n${z}`);
  const { header, frames } = await read(dump("-0.5 0.5"));
  expect([frames[0].columns.quaternion, ...frames[0].columns["c_q[4]"]]).toEqual([undefined, Number.NaN, Infinity]);
  expect([header.dimensions, (await read(dump("-10 10"))).header.dimensions]).toEqual([2, 3]);
});

test("a box that LAMMPS's bounds cannot describe is turned, with all that is in it", async () => {
  const along = (name, row) => ({ name, width: row.length, values: Float64Array.from([row, row, row, row].flat()) });
  const columns = [along("velocity", [0, 1, 0]), along("quaternion", [1, 0, 0, 0])];
  const sites = saltWater(0, { box: [0, 10, 0, -8, 0, 0, 0, 0, 6], origin: [1, 2, 3], columns });
  const { frames, positions } = await read(await written("lammps", [sites]));
  const { velocity, quaternion } = frames[0].columns;
  expect([...frames[0].box, ...frames[0].origin]).toEqual(near([10, 0, 0, 0, 8, 0, 0, 0, 6, 2, -1, 3]));
  expect([...positions[0].slice(3, 6), ...velocity.slice(0, 3)]).toEqual(near([0.625, -0.75, 0, 1, 0, 0]));
  expect(rotate([quaternion[0], quaternion[1], quaternion[2], quaternion[3]], [0, 1, 0])).toEqual(near([1, 0, 0]));
});

test("DCD: VMD's placeholder timestep, CHARMM's shape matrix, and more titles than the record says", async () => {
  const bytes = await written("dcd", [saltWater(0)], { units: { length: "Å", time: "fs" } });
  bytes.writeFloatLE(1, 44);
  bytes.write("Created by DCD plugin", 100);
  expect((await read(bytes)).header.units.time).toBe("frame");
  bytes.writeInt32LE(47, 84);
  for (const [k, value] of [30, 5, 30, 5, 5, 30].entries()) bytes.writeDoubleLE(value, 200 + 8 * k);
  bytes.writeInt32LE(2, 96);
  const longer = Buffer.concat([bytes.subarray(0, 180), Buffer.alloc(80, " "), bytes.subarray(180)]);
  expect((await read(longer)).frames[0].box).toEqual([30, 5, 5, 5, 30, 5, 5, 5, 30]);
});

test.each([
  [9, [0, 0, 0]],
  [-3, undefined],
])("a PDB cell lies where its atoms are, such as at x = %d", async (x, origin) => {
  const { frames } = await read(`CRYST1${"   10.000".repeat(3)}\n${atom(" O   HOH A   1", x)}`);
  expect(frames[0].origin).toEqual(origin);
});

test("GRO: a box whose numbers run together, an ion, and velocities for some atoms only", async () => {
  const rows =
    "    1ALA     CA    1   0.000   0.000   0.000  1.0000  1.0000  1.0000\n    2CA      CA    2   1.000   0.000   0.000";
  const { header, frames, warnings } = await read(`title\n2\n${rows}\n${"40000.00000".repeat(3)}\n`);
  expect([frames[0].box[8], frames[0].columns.velocity]).toEqual([400000, undefined]);
  expect(header.topology.atomTypes.map(({ element }) => element)).toEqual(["C", "Ca"]);
  expect(warnings.join()).toContain("has no velocity");
});

test.each([
  ["\x89HDF\r\n\x1a\n", "HDF5"],
  ["@<TRIPOS>MOLECULE\n", "mol2"],
  ["water\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n", "SDF"],
  ["TITLE\nrun\nEND\nTIMESTEP\n", "GROMOS"],
  ["%VERSION 1\n", "give it to --topology"],
  ["no idea\n", "not a trajectory in a known format"],
])("%j is refused as what it is", async (text, said) => {
  const error = await read(Buffer.from(text, "latin1")).catch((thrown) => thrown);
  expect(error.message).toContain(said);
});
