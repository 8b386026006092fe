import { dumpFormat } from "./dump/format.ts";
import { foreignFormats } from "./formats/index.ts";
import { openmdFormats } from "./openmd/index.ts";
import { pottsFormats } from "./potts/index.ts";
import { sceneFormats } from "./scenes/index.ts";
import type { TrajectoryFormat } from "./trajectory-format.ts";

export const TRAJECTORY_FORMATS: readonly TrajectoryFormat[] = [
  dumpFormat,
  ...openmdFormats,
  ...foreignFormats,
  ...sceneFormats,
  ...pottsFormats,
];
