import type { Frame } from "@simpipe/core";
import type { Format } from "../format.ts";
import { lastFrameWriter } from "./last-frame.ts";
import type { MeshScene } from "./scene.ts";

function sceneWriter(load: () => Promise<(scene: MeshScene) => Iterable<string>>): Format["write"] {
  return async (sink, header) => {
    const { checkHasNoLattice, sceneOf } = await import("./scene.ts");
    const textOf = await load();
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
    write: sceneWriter(async () => (await import("./vtk.ts")).vtkText),
  },
  {
    name: "vrml",
    summary: "a VRML 2.0 scene of one frame",
    extensions: [".wrl", ".vrml"],
    carries: ["bonds"],
    write: sceneWriter(async () => (await import("./vrml.ts")).vrmlText),
  },
];
