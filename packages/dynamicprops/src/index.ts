export { type CorrelateOptions, correlate } from "./correlate.ts";
export { type Correlation, type Curves, type Expansion, type FinishOptions, lagTable } from "./correlation.ts";
export { CORRELATIONS } from "./correlations/index.ts";
