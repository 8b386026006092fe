import { type Analysis, AnalysisRegistry } from "@simpipe/analysis";
import { BUILT_IN_ANALYSES } from "./analyses/index.ts";

export const registry = new AnalysisRegistry("staticprops", BUILT_IN_ANALYSES);

/** Makes an analysis of one's own known to `analyse` and to `runStaticprops`. */
export function registerAnalysis(analysis: Analysis): void {
  registry.add(analysis);
}
