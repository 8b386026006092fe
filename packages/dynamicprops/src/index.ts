export { type CorrelateOptions, correlate } from "./correlate.ts";
