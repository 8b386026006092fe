export { type BodyFile, bodiesOf, readBodies } from "./bodies.ts";
export type { Body, Part } from "./body.ts";
export { beadsOf, type HydroOptions, hydroProperties } from "./hydro.ts";
