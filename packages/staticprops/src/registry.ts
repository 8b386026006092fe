import { quote, suggest, UsageError } from "@simpipe/core";
import { BUILT_IN_ANALYSES } from "./analyses/index.ts";
import type { Analysis } from "./analysis.ts";

const registry = new Map(BUILT_IN_ANALYSES.map((analysis) => [analysis.name, analysis]));

/** Makes an analysis of one's own known to `analyse` and to `runStaticprops`. It runs on the calling thread. */
export function registerAnalysis(analysis: Analysis): void {
  if (registry.has(analysis.name)) {
    throw new UsageError(`there is an analysis named ${quote(analysis.name)} already`, "Choose another name.");
  }
  registry.set(analysis.name, analysis);
}

export function listAnalyses(): Analysis[] {
  return [...registry.values()];
}

export function findAnalysis(name: string): Analysis {
  const analysis = registry.get(name);
  if (analysis) return analysis;
  throw new UsageError(`there is no analysis named ${quote(name)}`, suggest(name, registry.keys()));
}
