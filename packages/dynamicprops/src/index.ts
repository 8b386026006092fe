export { type CorrelateOptions, correlate } from "./correlate.ts";
export { flags } from "./flags.ts";
