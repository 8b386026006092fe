import { cross, dot, type Frame, type Header, looseTopology, subtract, vectorAt } from "@simpipe/core";
import { expect, test } from "vitest";
import { shellVolume } from "../comet/bead.ts";
import { checkHasNoLattice, sceneOf } from "./scene.ts";
import { vrmlText } from "./vrml.ts";
import { vtkText } from "./vtk.ts";

const TYPES = [{ name: "a", element: "X", radius: 0.5 }];
const NETWORK: Header = { model: "network", units: {}, topology: looseTopology(TYPES), settings: {} };
const frameOf = (columns: Frame["columns"]): Frame => ({ step: 2, time: 0.5, box: null, stats: {}, columns });
const CHAIN = frameOf({
  position: Float64Array.of(0, 0, 0, 1.5, 0, 0, 1.5, 2, 0),
  id: Int32Array.of(7, 8, 9),
  links: Uint16Array.of(0, 1, 1, 2, 2, 0),
  linkForce: Float32Array.of(0.25, 1, 3),
  linkImage: Uint8Array.of(0, 0, 1),
});

test("VTK has the points, the links that do not cross the box, and the columns of each", () => {
  expect([...vtkText(sceneOf(NETWORK, CHAIN))].join("").split("\n").slice(3).join("|")).toBe(
    "DATASET POLYDATA|POINTS 3 float|0 0 0|1.5 0 0|1.5 2 0|VERTICES 3 6|1 0|1 1|1 2|LINES 2 6|2 0 1|2 1 2|" +
      "POINT_DATA 3|FIELD attributes 3|type 1 3 int|0|0|0|radius 1 3 float|0.5|0.5|0.5|id 1 3 int|7|8|9|" +
      "CELL_DATA 5|FIELD attributes 1|linkForce 1 5 float|0|0|0|0.25|1|",
  );
});

test("VRML colours each link by its load", () => {
  const text = [...vrmlText(sceneOf(NETWORK, CHAIN))].join("");
  expect(text).toMatch(/^#VRML V2.0 utf8\n/);
  const shapes = text.matchAll(/diffuseColor ([\d. ]+) } }\ngeometry IndexedLineSet[^[]*\[\n([^\]]*)/g);
  expect(Array.from(shapes, ([, color, lines]) => [color, lines])).toEqual([
    ["0.25 0.3 0.75", "0 1 -1,\n"],
    ["1 0.3 0", "1 2 -1,\n"],
  ]);
  expect(text.split("{").length).toBe(text.split("}").length);
});

test("the bonds of each molecule are its lines", () => {
  const molecules = [{ name: "m", atoms: [{ type: 0 }, { type: 0 }], rigidBodies: [], bonds: [[0, 1] as const] }];
  const topology = { atomTypes: TYPES, molecules, components: [{ molecule: 0, count: 2 }] };
  const scene = sceneOf({ ...NETWORK, model: "md", topology }, frameOf({ position: new Float64Array(12) }));
  expect(scene.lines).toEqual([0, 1, 2, 3]);
});

test("the bead's mesh faces outwards and encloses its volume", () => {
  const bead = { radius: 1, halfLength: 2, stretch: 1 };
  const header = { ...NETWORK, model: "actin", settings: { bead } };
  const { points = [], quads = [] } = sceneOf(header, frameOf({ position: Float64Array.of(5, 6, 7) })).bead ?? {};
  let volume = 0;
  for (let at = 0; at < quads.length; at += 4) {
    const [a, b, c, d] = quads.slice(at, at + 4).map((corner) => vectorAt(points, corner));
    volume += dot(a, cross(subtract(c, a), subtract(d, b))) / 6;
  }
  expect(shellVolume(bead, 1)).toBeCloseTo((4 / 3 + 4) * Math.PI, 12);
  expect(volume / shellVolume(bead, 1)).toBeCloseTo(0.99, 1.5);
});

test("a lattice is sent to the format that holds one", () => {
  expect(() => checkHasNoLattice(frameOf({ lattice: new Uint8Array(4) }))).toThrow(/\.vti/);
});
