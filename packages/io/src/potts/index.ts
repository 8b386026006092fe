import type { TrajectoryFormat } from "../trajectory-format.ts";

export const pottsFormats: readonly TrajectoryFormat[] = [];
