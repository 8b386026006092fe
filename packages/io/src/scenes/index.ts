import { type Frame, warn } from "@simpipe/core";
import type { TrajectoryFormat } from "../trajectory-format.ts";
import { checkHasNoLattice, type Scene, sceneOf } from "./scene.ts";
import { vrmlText } from "./vrml.ts";
import { vtkText } from "./vtk.ts";

/** A scene file holds one frame: the last that it is given. */
function sceneWriter(textOf: (scene: Scene) => Iterable<string>): TrajectoryFormat["write"] {
  return async (sink, header) => {
    let last: Frame | undefined;
    let count = 0;
    return {
      async write(frame) {
        checkHasNoLattice(frame);
        [last, count] = [frame, count + 1];
      },
      async close() {
        if (count > 1) warn(`${sink.name} holds one frame: the last of ${count}. Pick another with --to TIME.`);
        for (const piece of last ? textOf(sceneOf(header, last)) : []) await sink.write(piece);
        await sink.close();
      },
    };
  };
}

export const sceneFormats: readonly TrajectoryFormat[] = [
  { name: "vtk", summary: "VTK points and links of one frame", extensions: [".vtk"], write: sceneWriter(vtkText) },
  {
    name: "vrml",
    summary: "a VRML 2.0 scene of one frame",
    extensions: [".wrl", ".vrml"],
    write: sceneWriter(vrmlText),
  },
];
