export { readBodies } from "./bodies.ts";
export type { Body } from "./body.ts";
export { flags } from "./flags.ts";
export { type HydroOptions, hydroProperties } from "./hydro.ts";
