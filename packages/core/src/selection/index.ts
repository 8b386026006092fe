export { classTest } from "./classes.ts";
export * from "./images.ts";
export { checkPostponedSelections } from "./late-types.ts";
export * from "./selection.ts";
