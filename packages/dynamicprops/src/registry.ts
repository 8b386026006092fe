import { AnalysisRegistry } from "@simpipe/analysis";
import type { Correlation } from "./correlation.ts";
import { CORRELATIONS } from "./correlations/index.ts";

export const registry = new AnalysisRegistry<Correlation>("dynamicprops", CORRELATIONS);
