import { expect, test } from "vitest";
import { read, saltWater, written } from "../testing/memory.ts";

test("records stand in the standard's columns", async () => {
  const lines = (await written("pdb", [saltWater(0, { box: [20, 0, 0, 9, 9 * 3 ** 0.5, 0, 0, 0, 16] })]))
    .toString()
    .split("\n");
  expect(lines.slice(1)).toEqual([
    "MODEL        1",
    "CRYST1   20.000   18.000   16.000  90.00  90.00  60.00 P 1           1",
    "ATOM      1  OW  SOL A   1       0.000   0.000   0.000  1.00  0.00           O  ",
    "ATOM      2  HW  SOL A   1       0.750   0.625   0.000  1.00  0.00           H  ",
    "ATOM      3  HW  SOL A   1      -0.750   0.625   0.000  1.00  0.00           H  ",
    "ATOM      4 Na+  Na+ A   2     -31.500   4.250 120.125  1.00  0.00          NA  ",
    ...["CONECT    1    2    3", "CONECT    2    1", "CONECT    3    1", "ENDMDL", ""],
  ]);
});

test("a lone model reads back with its molecules and bonds", async () => {
  const { header, frames } = await read(await written("pdb", [saltWater(0)]));
  expect(header.topology.molecules).toMatchObject([
    {
      name: "SOL",
      bonds: [
        [0, 1],
        [0, 2],
      ],
    },
    { name: "Na+" },
  ]);
  expect(header.topology.atomTypes.map(({ element }) => element)).toEqual(["O", "H", "Na"]);
  for (const [i, value] of saltWater(0).box.entries()) expect(frames[0].box[i]).toBeCloseTo(value, 2);
});

test("models read back with their times, and one that is cut off is left out", async () => {
  const text = (
    await written(
      "pdb",
      [0, 1, 2].map((frame) => saltWater(frame)),
    )
  ).toString();
  const whole = await read(text);
  expect(whole.frames.map(({ time }) => time)).toEqual([200, 300, 400]);
  expect(whole.positions[2]).toEqual([...saltWater(2).position]);
  for (const end of [text.lastIndexOf("120.125") + 5, text.lastIndexOf("ATOM")]) {
    expect(await read(text.slice(0, end))).toMatchObject({
      frames: [{}, {}],
      warnings: [expect.stringMatching(/ended early/)],
    });
  }
});

test("large coordinates give up decimals, not their columns", async () => {
  const position = saltWater(0).position.with(0, -12345.6).with(1, 54321.5);
  expect((await read(await written("pdb", [saltWater(0, { position })]))).positions[0].slice(0, 2)).toEqual([
    -12345.6, 54321.5,
  ]);
  await expect(written("pdb", [saltWater(0, { position: position.with(0, 1e9) })])).rejects.toThrow(/does not fit/);
});

test("without an element column, CA is calcium only as an ion", async () => {
  const atom = (name: string, residue: string, number: number) =>
    `ATOM      ${number} ${name} ${residue} A   ${number}       0.000   0.000   0.000\n`;
  const { header } = await read(atom(" CA ", "ALA", 1) + atom("CA  ", " CA", 2));
  expect(header.topology.atomTypes.map(({ element }) => element)).toEqual(["C", "Ca"]);
});

test("a title's time is read in any letter case, and a decimal comma or a tab is refused by name", async () => {
  const atom = "ATOM      1  CA  ALA A   1       0.000   0.000   0.000\n";
  expect((await read(`TITLE     T=\t2.5 STEP= 7\n${atom}`)).frames).toMatchObject([{ time: 2.5, step: 7 }]);
  await expect(read(`TITLE     t= 2,5\n${atom}`)).rejects.toThrow(/in:1: .* decimal comma/);
  await expect(read(atom.replace("       0", "\t0"))).rejects.toThrow(/in:1: the ATOM record holds a tab/);
});
