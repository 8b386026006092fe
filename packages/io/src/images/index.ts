export * from "./sharp.ts";
export * from "./text.ts";
