import type { TrajectoryFormat } from "../trajectory-format.ts";

export const sceneFormats: readonly TrajectoryFormat[] = [];
