import type { TrajectoryFormat } from "../trajectory-format.ts";

export const foreignFormats: readonly TrajectoryFormat[] = [];
