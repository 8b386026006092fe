export { type AnalyseOptions, analyse } from "./analyse.ts";
export { type Analysis, addStates, type Description, defineAnalysis } from "./analysis.ts";
export { runStaticprops } from "./command/index.ts";
export { type Option, option } from "./options.ts";
export { listAnalyses, registerAnalysis } from "./registry.ts";
export type { Requests } from "./run/plan.ts";
export type { Snapshot } from "./snapshot.ts";
