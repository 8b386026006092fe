// VRML 2.0: the points, their links coloured by load, and the bead's surface.
import { asFloat64 } from "@simpipe/core";
import { numberRows } from "./rows.ts";
import type { Mesh, MeshScene } from "./scene.ts";

const LOADS = ["tension", "linkForce"];
/** Links are drawn in this many colours, each a shape of its own: VTK's importer cannot colour the lines of one shape. */
const SHADES = 17;

/** The ends of the links by their colour, from blue for the slack ones to red for the most loaded. */
function linesByColor({ lines, lineData }: MeshScene): [color: string, lines: ArrayLike<number>][] {
  const values = lineData.find(({ name }) => LOADS.includes(name))?.values;
  if (!values) return [["0.7 0.7 0.7", lines]];
  const loads = asFloat64(values).map((load) => (load > 0 && Number.isFinite(load) ? load : 0));
  const most = loads.reduce((largest, load) => Math.max(largest, load), 0) || 1;
  const shades = Array.from({ length: SHADES }, (): number[] => []);
  for (const [link, load] of loads.entries()) {
    shades[Math.round(((SHADES - 1) * load) / most)].push(lines[2 * link], lines[2 * link + 1]);
  }
  return shades.map((ends, shade) => [`${shade / (SHADES - 1)} 0.3 ${1 - shade / (SHADES - 1)}`, ends]);
}

/** The standard draws points and lines in the emissive colour, and VTK in the diffuse one. */
function unlitAppearance(color: string): string {
  return `appearance Appearance { material Material { emissiveColor ${color} diffuseColor ${color} } }\n`;
}

function* pointShape(points: Float64Array): Generator<string> {
  yield `Shape {\n${unlitAppearance("1 1 1")}`;
  yield "geometry PointSet {\ncoord DEF points Coordinate { point [\n";
  yield* numberRows(points, 3, "", ",");
  yield "] }\n}\n}\n";
}

function* lineShape(color: string, lines: ArrayLike<number>): Generator<string> {
  yield `Shape {\n${unlitAppearance(color)}geometry IndexedLineSet {\ncoord USE points\ncoordIndex [\n`;
  yield* numberRows(lines, 2, "", " -1,");
  yield "]\n}\n}\n";
}

function* surfaceShape({ points, quads }: Mesh): Generator<string> {
  yield "Shape {\nappearance Appearance { material Material { diffuseColor 0.8 0.8 0.85 } }\n";
  yield "geometry IndexedFaceSet {\ncreaseAngle 1\ncoord Coordinate { point [\n";
  yield* numberRows(points, 3, "", ",");
  yield "] }\ncoordIndex [\n";
  yield* numberRows(quads, 4, "", " -1,");
  yield "]\n}\n}\n";
}

export function* vrmlText(scene: MeshScene): Generator<string> {
  yield `#VRML V2.0 utf8\nWorldInfo { title "${scene.title}" }\nNavigationInfo { type "EXAMINE" }\n`;
  yield* pointShape(scene.points);
  for (const [color, lines] of linesByColor(scene)) if (lines.length > 0) yield* lineShape(color, lines);
  if (scene.bead) yield* surfaceShape(scene.bead);
}
