export * from "./classes.ts";
export * from "./images.ts";
export * from "./late-types.ts";
export * from "./selection.ts";
