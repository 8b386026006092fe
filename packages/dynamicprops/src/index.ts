export { runDynamicprops } from "./command.ts";
export { correlate, findCorrelation } from "./correlate.ts";
export { CORRELATIONS } from "./correlations/index.ts";
export { flags } from "./flags.ts";
export { type CorrelationDefinition, defineCorrelation, registerCorrelation } from "./own.ts";
export type { CorrelateOptions } from "./pass/accumulate.ts";
