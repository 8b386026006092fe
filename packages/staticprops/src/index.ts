export { type AnalyseOptions, analyse } from "./analyse.ts";
export { type Analysis, addStates, defineAnalysis } from "./analysis.ts";
export { runStaticprops } from "./command/index.ts";
export { registerAnalysis } from "./registry.ts";
export type { Requests } from "./run/plan.ts";
export type { Snapshot } from "./snapshot.ts";
