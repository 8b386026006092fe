// VRML 2.0: the points, their links coloured by load, and the bead's surface.
import type { Column } from "@simpipe/core";
import { numberRows } from "./rows.ts";
import type { Mesh, Scene } from "./scene.ts";

const LOADS = ["tension", "linkForce"];

/** From blue for a slack link to red for the most loaded. */
function loadColors(loads: Column): Float64Array {
  const most = Float64Array.from(loads).reduce((largest, load) => Math.max(largest, load), 0) || 1;
  const colors = new Float64Array(3 * loads.length);
  loads.forEach((load, link) => {
    const share = Math.round((100 * Math.max(0, load)) / most) / 100;
    colors.set([share, 0.3, 1 - share], 3 * link);
  });
  return colors;
}

function* pointShape(points: Float64Array): Generator<string> {
  yield "Shape {\nappearance Appearance { material Material { emissiveColor 1 1 1 } }\n";
  yield "geometry PointSet {\ncoord DEF points Coordinate { point [\n";
  yield* numberRows(points, 3, "", ",");
  yield "] }\n}\n}\n";
}

function* lineShape({ lines, lineData }: Scene): Generator<string> {
  yield "Shape {\nappearance Appearance { material Material { emissiveColor 0.7 0.7 0.7 } }\n";
  yield "geometry IndexedLineSet {\ncoord USE points\ncoordIndex [\n";
  yield* numberRows(lines, 2, "", " -1,");
  yield "]\n";
  const loads = lineData.find(({ name }) => LOADS.includes(name));
  if (loads) {
    yield "colorPerVertex FALSE\ncolor Color { color [\n";
    yield* numberRows(loadColors(loads.values), 3, "", ",");
    yield "] }\n";
  }
  yield "}\n}\n";
}

function* surfaceShape({ points, quads }: Mesh): Generator<string> {
  yield "Shape {\nappearance Appearance { material Material { diffuseColor 0.8 0.8 0.85 } }\n";
  yield "geometry IndexedFaceSet {\ncreaseAngle 1\ncoord Coordinate { point [\n";
  yield* numberRows(points, 3, "", ",");
  yield "] }\ncoordIndex [\n";
  yield* numberRows(quads, 4, "", " -1,");
  yield "]\n}\n}\n";
}

export function* vrmlText(scene: Scene): Generator<string> {
  yield `#VRML V2.0 utf8\nWorldInfo { title "${scene.title}" }\nNavigationInfo { type "EXAMINE" }\n`;
  yield* pointShape(scene.points);
  if (scene.lines.length > 0) yield* lineShape(scene);
  if (scene.bead) yield* surfaceShape(scene.bead);
}
