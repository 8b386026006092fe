export * from "./images.ts";
export { checkPostponedSelections } from "./late-types.ts";
export { selectableNames } from "./names.ts";
export * from "./selection.ts";
