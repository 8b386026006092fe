import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseGmsh } from "./read.ts";

const fixture = (version: string) => readFileSync(`${import.meta.dirname}/fixtures/two-cells-${version}.msh`, "utf8");

describe.each(["2.2", "4.1"])("format %s", (version) => {
  const text = fixture(version);

  test("gives the nodes, whose ids have gaps, and the elements", () => {
    expect(parseGmsh(text, "a.msh")).toEqual({
      ids: [10, 20, 35, 7, 8, 900],
      coordinates: [0, 0, 0, 1, 0, 0, 2.5, 0, 0, 0, 1, 0, 1, 1, 0, 2.5, 1, 0],
      triangles: [1, 2, 5, 1, 5, 4],
      quadrangles: [0, 1, 4, 3],
      otherTypes: new Set([15, 1]),
    });
  });

  test("reads the same with tabs, blank lines, capitals, Fortran's exponents and no last newline", () => {
    const typed = text.replaceAll(" ", "\t").replaceAll("\n", " \n\n").replaceAll("2.5", "0.25D1").toUpperCase().trim();
    expect(parseGmsh(typed, "a.msh")).toEqual(parseGmsh(text, "a.msh"));
  });

  test("says that it is cut off, wherever the cut is", () => {
    for (let length = "$MeshFormat".length; length < text.length - 1; length++) {
      expect(() => parseGmsh(text.slice(0, length), "a.msh")).toThrow(/^a\.msh:\d+: the mesh is cut off/);
    }
  });

  test.each([
    [" 0 8", " 1 8", /a\.msh:2: the mesh is binary\n.*ASCII/],
    [/[24]\.[12]/, "4.0", /version 4 of/],
    ["20 35 900", "20 35 901", /uses node 901/],
    ["20 35 900", "20 35", /a triangle has 3 nodes, but this one has 2/],
    ["\n35", "\n20", /node 20 is defined twice/],
    ["2.5 0 0", "2,5 0 0", /decimal comma/],
    ["2.5 0 0", "2. 5 0 0", /has (4 coordinates, not 3|6 coordinates, not 5)/],
    ["2.5 0 0", "0 0", /z is missing|has 4 coordinates, not 5/],
    [/.*\n\$EndElements/, "$EndElements", /fewer entries/],
    ["$EndNodes", "1 2 3 4\n$EndNodes", /should end here/],
    ["$MeshFormat", "Point(1)", /not a Gmsh mesh/],
  ])("refuses %s changed to %j", (from, to, message) => {
    expect(() => parseGmsh(text.replace(from, to), "a.msh")).toThrow(message);
  });
});

test("version 2.2's parametric nodes have 0, 1 or 2 more coordinates, by their entity", () => {
  const nodes = "$ParametricNodes\n3\n1 0 0 0 0 1\n2 1 0 0 1 4 0.5\n3 0 1 0 2 1 0.2 0.3\n$EndParametricNodes";
  const mesh = parseGmsh(
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n`,
    "a.msh",
  );
  expect([mesh.coordinates, mesh.triangles]).toEqual([
    [0, 0, 0, 1, 0, 0, 0, 1, 0],
    [0, 1, 2],
  ]);
});
