import type { Frame } from "@simpipe/core";
import type { Format } from "../format.ts";
import { lastFrameWriter } from "./last-frame.ts";
import { checkHasNoLattice, type MeshScene, sceneOf } from "./scene.ts";
import { vrmlText } from "./vrml.ts";
import { vtkText } from "./vtk.ts";

function sceneWriter(textOf: (scene: MeshScene) => Iterable<string>): Format["write"] {
  return async (sink, header) => {
    const writeScene = async (frame: Frame): Promise<void> => {
      for (const piece of textOf(sceneOf(header, frame))) await sink.write(piece);
    };
    return lastFrameWriter(sink, writeScene, checkHasNoLattice);
  };
}

export const sceneFormats: readonly Format[] = [
  {
    name: "vtk",
    summary: "VTK points and links of one frame",
    extensions: [".vtk"],
    carries: ["bonds", "velocities"],
    write: sceneWriter(vtkText),
  },
  {
    name: "vrml",
    summary: "a VRML 2.0 scene of one frame",
    extensions: [".wrl", ".vrml"],
    carries: ["bonds"],
    write: sceneWriter(vrmlText),
  },
];
