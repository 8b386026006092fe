import { expect, test } from "vitest";
import { headerOf, frameOf as moleculeFrame } from "../../../../test/molecules.ts";
import { compileSelection, looseTopology } from "../index.ts";
import { cells, frameOf } from "./testing/systems.ts";

const atomNames = "N CA C O CB N CA C O N CA C OW HW1 HW2 CA".split(" ");
const elements = ["N", "C", "O", "H", "Ca"];
const residue = (name, number, firstAtom, chain) => ({ name, number, firstAtom, chain });
/** A dipeptide in chain A, a modified amino acid in chain B, a water and a calcium ion. */
const header = {
  ...cells,
  topology: {
    ...looseTopology(elements.map((element) => ({ name: element, element }))),
    hierarchy: {
      atomNames,
      residues: [
        residue("ALA", -1, 0, 0),
        residue("GLY", 0, 5, 0),
        residue("XYZ", 1, 9, 1),
        residue("SOL", 2, 12, 2),
        residue("CA", 3, 15, 2),
      ],
      chains: [
        { name: "A", segment: 0 },
        { name: "B", segment: 0 },
        { name: "", segment: 1 },
      ],
      segments: ["PRO", "SOLV"],
    },
  },
};
const frame = frameOf(new Array(48).fill(0), null, {
  type: Int32Array.of(0, 1, 1, 2, 1, 0, 1, 1, 2, 0, 1, 1, 2, 3, 3, 4),
  molecule: Int32Array.of(0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4),
  links: Int32Array.of(12, 13, 12, 14),
});
const pick = (text, from = header, at = frame) => [...compileSelection(text, from).select(at)];

test.each([
  ["name CA CB", [1, 4, 6, 10, 15]],
  ["name HW? or element ca", [13, 14, 15]],
  ["resname GLY SOL and element O", [8, 12]],
  ["resid -1 to 0 3 and name CA", [1, 6, 15]],
  ["chain B", [9, 10, 11]],
  ["segid SOLV and not water", [15]],
  ["protein and name CA", [1, 6, 10]],
  ["protein and not backbone", [4]],
  ["ions", [15]],
  ["same residue as element H and name HW1", [12, 13, 14]],
  ["(same molecule as name CB) and name N", [0, 5]],
  ["bonded to name OW", [13, 14]],
])("%s", (text, expected) => expect(pick(text)).toEqual(expected));

test("molecules stand in for residues, and keep their names", () => {
  const mixed = headerOf("SPCE", "Sodium", "Chain", "Sticky");
  const among = (text) => pick(text, mixed, moleculeFrame(new Array(15).fill(0)));
  expect(among("water")).toEqual([0, 1, 2, 3, 7]);
  expect(among("Chain or ions")).toEqual([4, 5, 6]);
  expect(among("resid 3")).toEqual([5, 6]);
  expect(among("bonded to element H")).toEqual([0]);
  const named = { ...cells, topology: looseTopology([{ name: "water", element: "X" }]) };
  expect(pick("water", named, frameOf([0, 0, 0], null))).toEqual([0]);
});

test("what cannot be known is refused", () => {
  expect(() => pick("resname LYS")).toThrow(/nothing has the resname "LYS".*ALA, GLY/s);
  expect(() => pick("resid 1, 2")).toThrow(/comma/);
  expect(() => pick("not water", cells)).toThrow(/needs residues/);
  expect(() => pick("chain A", cells)).toThrow(/--topology/);
  expect(() => pick("bonded to all", cells, frameOf([0, 0, 0], null))).toThrow(/needs bonds/);
});

test("hull and alphahull select surfaces", () => {
  // An octahedron of Light about its centre, and a Dark point far along x.
  const corners = [1, -1].flatMap((side) => [0, 1, 2].flatMap((axis) => [0, 0, 0].with(axis, side)));
  const frame = frameOf([...corners, 0, 0, 0, 9, 0, 0], null, { type: Int32Array.of(0, 0, 0, 0, 0, 0, 0, 1) });
  const select = (text: string) => [...compileSelection(text, cells).select(frame)];
  expect(select("hull")).toEqual([1, 2, 3, 4, 5, 7]);
  expect(select("hull(Light)")).toEqual([0, 1, 2, 3, 4, 5]);
  expect(select("not alphahull(1)")).toEqual([6]);
  expect(select("alphahull(1, Light) and x > 0")).toEqual([0]);
  expect(() => select("hull(z = 0)")).toThrow(/the hull is flat: its 6 objects lie in one plane/);
  expect(() => select("alphahull(0.5)")).toThrow(/an alpha of 0.5 leaves nothing/);
});
