// Checks that VTK, which ParaView is built on, reads the .vtk, .wrl and .vti files that simpipe convert writes.
// Debian: python3-vtk9. After a build:  npx tsx verify/vtk.ts
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type DumpFrame, inScratch, lastFrameOf } from "../bench/measure.ts";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

const READERS = `
import json, vtk
from vtk.util.numpy_support import vtk_to_numpy
def read(reader, path):
    reader.SetFileName(path)
    reader.Update()
    return reader
def cell_values(data, name):
    return vtk_to_numpy(data.GetCellData().GetArray(name))
poly = read(vtk.vtkPolyDataReader(), "actin.vtk").GetOutput()
scene = read(vtk.vtkVRMLImporter(), "actin.wrl")
shapes = [actor.GetMapper().GetInput() for actor in scene.GetRenderer().GetActors()]
image = read(vtk.vtkXMLImageDataReader(), "potts.vti").GetOutput()
first_link = poly.GetNumberOfVerts()
print(json.dumps({
    "vtk points": poly.GetNumberOfVerts(),
    "vtk links": poly.GetNumberOfLines(),
    "vtk first tension": float(cell_values(poly, "tension")[first_link]),
    "wrl points": sum(shape.GetNumberOfVerts() for shape in shapes),
    "wrl links": sum(shape.GetNumberOfLines() for shape in shapes),
    "vti cells": len(set(cell_values(image, "CellId")) - {0}),
    "vti field total": float(cell_values(image, "Signal").sum()),
}))
`;

await inScratch({ "read.py": READERS }, ({ folder, measure }) => {
  const lastFrame = (example: string, input: string, steps: number, dump: string): DumpFrame => {
    measure(`simpipe init ${example} && simpipe run ${input} --steps ${steps} --encoding text -o ${dump}`);
    return lastFrameOf(readFileSync(join(folder, dump), "utf8"));
  };
  const actin = lastFrame("actin", "actin.ini", 2000, "actin.ndjson");
  const potts = lastFrame("chemotaxis", "chemotaxis.xml", 20, "potts.ndjson");
  for (const file of ["actin.vtk", "actin.wrl", "potts.vti"]) {
    measure(`simpipe convert ${file.split(".")[0]}.ndjson -o ${file}`);
  }
  const found: Record<string, number> = JSON.parse(measure(`${PYTHON} read.py`).stdout);
  const expected = {
    "vtk points": actin.stats.nodes + 1,
    "vtk links": actin.stats.links,
    "vtk first tension": actin.columns.tension[0],
    "wrl points": actin.stats.nodes + 1,
    "wrl links": actin.stats.links,
    "vti cells": potts.stats.cells,
    "vti field total": potts.stats["total.Signal"],
  };
  for (const [what, value] of Object.entries(expected)) {
    const holds = Math.abs(found[what] / value - 1) < 1e-6;
    console.log(`${holds ? "ok  " : "FAIL"} ${what}: ${found[what]}, and the dump has ${value}`);
    if (!holds) process.exitCode = 1;
  }
});
