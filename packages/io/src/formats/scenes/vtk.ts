// VTK's legacy PolyData, in text: ParaView, VisIt and PyVista read it.
import { numberRows } from "./rows.ts";
import type { Attribute, MeshScene } from "./scene.ts";

function* cells(kind: string, corners: ArrayLike<number>, size: number): Generator<string> {
  if (corners.length === 0) return;
  yield `${kind} ${corners.length / size} ${corners.length + corners.length / size}\n`;
  yield* numberRows(corners, size, `${size} `);
}

/** Each attribute covers all `count` points or cells: it starts at `first`, and the others get 0. */
function* fields(kind: string, attributes: readonly Attribute[], count: number, first: number): Generator<string> {
  if (attributes.length === 0 || count === 0) return;
  yield `${kind} ${count}\nFIELD attributes ${attributes.length}\n`;
  for (const { name, width, values } of attributes) {
    const padded = new Float64Array(width * count);
    padded.set(values, width * first);
    const isReal = values instanceof Float64Array || values instanceof Float32Array;
    yield `${name.replace(/\W/g, "_") || "_"} ${width} ${count} ${isReal ? "float" : "int"}\n`;
    yield* numberRows(padded, width);
  }
}

export function* vtkText({ title, points, pointData, lines, lineData, bead }: MeshScene): Generator<string> {
  const { points: surface, quads } = bead ?? { points: [], quads: [] };
  const count = points.length / 3;
  const withSurface = count + surface.length / 3;
  yield `# vtk DataFile Version 3.0\n${title}\nASCII\nDATASET POLYDATA\nPOINTS ${withSurface} float\n`;
  yield* numberRows(points, 3);
  yield* numberRows(surface, 3);
  yield* cells(
    "VERTICES",
    new Int32Array(count).map((_, point) => point),
    1,
  );
  yield* cells("LINES", lines, 2);
  yield* cells(
    "POLYGONS",
    quads.map((corner) => count + corner),
    4,
  );
  yield* fields("POINT_DATA", pointData, withSurface, 0);
  yield* fields("CELL_DATA", lineData, count + lines.length / 2 + quads.length / 4, count);
}
