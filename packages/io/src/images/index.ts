export * from "./sharp.ts";
export * from "./sticky-water.ts";
export * from "./text.ts";
