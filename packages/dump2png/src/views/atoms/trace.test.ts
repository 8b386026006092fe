import { looseTopology, stuntDoublesOf } from "@simpipe/core";
import { expect, test } from "vitest";
import { coloringFor } from "./coloring.ts";
import { traceOf } from "./trace.ts";

const atomNames = "N CA N CA CA CA".split(" ");
const residues = [
  { name: "GLY", number: 1, firstAtom: 0, chain: 0 },
  { name: "ALA", number: 2, firstAtom: 2, chain: 0 },
  { name: "CA", number: 1, firstAtom: 4, chain: 1 },
  { name: "CA", number: 2, firstAtom: 5, chain: 1 },
];
const chains = ["A", "B"].map((name) => ({ name, segment: 0 }));
const nameless = { model: "md", units: {}, settings: {}, topology: looseTopology([{ name: "X", element: "X" }]) };
const header = {
  ...nameless,
  topology: { ...nameless.topology, hierarchy: { atomNames, residues, chains, segments: [""] } },
};
const frame = { step: 0, time: 0, box: null, stats: {}, columns: { position: new Float64Array(18) } };
const visible = { all: stuntDoublesOf(header.topology, frame), shown: Int32Array.of(0, 1, 2, 3, 4, 5) };

test("a trace runs through α carbons, and calcium ions stay atoms", () => {
  const { isGuide, thinned } = traceOf("test", header, frame);
  expect([...isGuide]).toEqual([0, 1, 0, 1, 0, 0]);
  expect([...thinned(visible).shown]).toEqual([1, 3, 4, 5]);
  expect(() => traceOf("test", nameless, frame)).toThrow(/--topology/);
});

test.each([
  ["chain", [0, 0, 0, 0, 4, 4]],
  ["resname", [0, 0, 2, 2, 4, 4]],
  ["residue", [0, 0, 2, 2, 0, 2]],
])("--color %s gives one colour to each", (color, firstAlike) => {
  const coloring = coloringFor(header, frame, { color }, false);
  const shot = { frame, visible, positions: frame.columns.position };
  coloring.survey(shot);
  const colors = [...coloring.colorsOf(shot)];
  expect(colors.map((each) => colors.indexOf(each))).toEqual(firstAlike);
});
