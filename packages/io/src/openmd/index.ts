import type { TrajectoryFormat } from "../trajectory-format.ts";

export const openmdFormats: readonly TrajectoryFormat[] = [];
