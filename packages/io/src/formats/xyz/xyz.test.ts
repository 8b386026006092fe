import { expect, test } from "vitest";
import { read, saltWater, written } from "../testing/memory.ts";

const PLAIN = "2\nwater, Größe unknown\nO 0.000 0.000 0.125 extra\nH 0.750 0.000 0.625\n1\n\nAR 1.000 2.000 3.000\n";

test("plain XYZ, with a changing count", async () => {
  const { header, frames, positions } = await read(PLAIN);
  expect(positions).toEqual([
    [0, 0, 0.125, 0.75, 0, 0.625],
    [1, 2, 3],
  ]);
  const elements = frames.flatMap(({ columns, atomTypes = header.topology.atomTypes }) =>
    [...columns.type].map((type) => atomTypes[type].element),
  );
  expect(elements).toEqual(["O", "H", "Ar"]);
  expect([header.units.time, frames[1].time, frames[1].box]).toEqual(["frame", 1, null]);
});

test.each([
  ["a byte-order mark", `\uFEFF${PLAIN}`],
  ["UTF-16", Buffer.from(`\uFEFF${PLAIN}`, "utf16le")],
  ["Latin-1", Buffer.from(PLAIN, "latin1")],
  ["CRLF", PLAIN.replaceAll("\n", "\r\n")],
  ["CR", PLAIN.replaceAll("\n", "\r")],
  ["tabs", PLAIN.replaceAll(" ", "\t")],
  ["blank lines", `\n${PLAIN.replace("\n1\n", "\n\n1\n")}\n\n`],
  ["no final newline", PLAIN.trimEnd()],
  ["Fortran's exponents", PLAIN.replace("0.750", "7.5D-1")],
])("%s changes nothing", async (_, content) => expect(await read(content)).toEqual(await read(PLAIN)));

test.each([
  ['Lattice="9 0 0 0 8 0 1 0 7" time=12.5 pbc="T T F"', { time: 12.5, box: [9, 0, 0, 0, 8, 0, 1, 0, 7] }],
  ["  1000; 9 0 1; 0 8 0; 0 0 7", { time: 1000, box: [9, 0, 0, 0, 8, 0, 1, 0, 7] }],
  ["Lattice=[[9,0,0], [0,8,0], [1,0,7]] Step=3", { step: 3, box: [9, 0, 0, 0, 8, 0, 1, 0, 7] }],
  ["Lattice='9, 0, 0, 0, 8, 0, 1, 0, 7'", { box: [9, 0, 0, 0, 8, 0, 1, 0, 7] }],
  ["Atoms. Timestep: 300", { step: 300, time: 300, box: null }],
  [" i =  4, time =  2.000, E = -17.1", { time: 2 }],
  ["made at time=noon", { time: 0 }],
])("the comment %j", async (comment, expected) =>
  expect((await read(`1\n${comment}\nC 0 0 0\n`)).frames[0]).toMatchObject(expected),
);

test("what is written reads back", async () => {
  const velocity = Float64Array.from({ length: 12 }, (_, i) => i / 1024);
  const sites = saltWater(1, { columns: [{ name: "velocity", values: velocity.map((v) => v * 1.024), width: 3 }] });
  const text = (await written("xyz", [sites])).toString();
  expect(text.split("\n")[5].split(/ +/).slice(0, 5)).toEqual(["Na", "-31.500000", "4.250000", "120.125000", "Na+"]);
  const { header, frames, positions } = await read(text);
  expect(frames[0]).toMatchObject({ step: 150, time: 300, box: sites.box, columns: { molecule: sites.molecule } });
  expect(positions[0]).toEqual([...sites.position]);
  expect(frames[0].columns.velocity[11]).toBe(0.011);
  expect(header).toMatchObject({ wrapped: false, units: { length: "Å", time: "fs" } });
  expect(header.topology.atomTypes.map(({ name, element }) => `${name} ${element}`)).toEqual([
    "HW H",
    "Na+ Na",
    "OW O",
  ]);
});

test("users' text stays one field", async () => {
  const kinds = ["=SUM(A1)", "<b> two\nlines", ""].map((name) => ({ element: "X", name }));
  const { header } = await read(await written("xyz", [saltWater(0, { kinds })], { units: { time: 'a" b=1' } }));
  expect(header.topology.atomTypes.map(({ name }) => name)).toEqual(["<b>_two_lines", "=SUM(A1)", "_"]);
  expect(header.units).toEqual({ time: "a__b=1" });
});

test("a file that is cut off anywhere in its last frame gives the whole frames and a warning", async () => {
  const frame = "2\nTime=1\nO 0.000 0.000 0.125\nH 0.750 0.000 0.625\n";
  for (let length = 1; length < frame.length - 1; length++) {
    const { frames, warnings } = await read(frame + frame.slice(0, length));
    expect([frames.length, warnings.length], `cut at ${length}`).toEqual([1, 1]);
  }
});

test.each([
  ["1\n\nO 0,5 0 0\n", /in:3: .* decimal comma/],
  ["1\nProperties=species:S:1:pos:R:3 Time=2,5\nO 0 0 0\n", /in:2: time is "2,5", with a decimal comma/],
  ["1\ni = 4, time = 2,5, E = -17\nO 0 0 0\n", /in:2: .* decimal comma/],
  ["1\nAtoms. Timestep: 5 Time: 2,5\nO 0 0 0\n", /in:2: .* decimal comma/],
  ["1\n2,5; 9 0 0; 0 9 0; 0 0 9\nO 0 0 0\n", /in:2: .* decimal comma/],
  ["1\n0; 9 0 0; 0 ***** 0; 0 0 9\nO 0 0 0\n", /in:2: a value of the box is "\*+"/],
  ["1\n\nO 0 0 0\nH 1 1 1\n", /in:4: the number of atoms is "H 1 1 1"/],
  ["99999999999\n\n", /must be from 0 to/],
  ['1\nLattice="1 2 3"\nO 0 0 0\n', /in:2: Lattice/],
  ["1\nProperties=species:S:1:pos:R\nO 0 0 0\n", /in:2: Properties/],
  ["3\n\nO 0 0 0\n", /before a whole frame/],
])("%j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));
