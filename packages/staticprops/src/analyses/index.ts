import type { Analysis } from "../analysis.ts";
import { actinAnalyses } from "./actin/index.ts";
import { gofr } from "./gofr.ts";
import { networkAnalyses } from "./network/index.ts";

/** In the order of --help. */
export const BUILT_IN_ANALYSES: readonly Analysis[] = [gofr, ...actinAnalyses, ...networkAnalyses];
