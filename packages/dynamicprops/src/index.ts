export { type CorrelateOptions, correlate, findCorrelation } from "./correlate.ts";
export { CORRELATIONS } from "./correlations/index.ts";
export { flags } from "./flags.ts";
