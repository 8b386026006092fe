export * from "./format.ts";
export * from "./frame-sites.ts";
export { objectColumns } from "./object-columns.ts";
export * from "./registry.ts";
export { rescaling } from "./rescaling.ts";
export * from "./sites.ts";
export { fileOrder } from "./text/rows.ts";
export { boxOfCell, cosineOfDegrees, originGuesser } from "./unit-cell.ts";
export { withUnitConversion } from "./written-units.ts";
