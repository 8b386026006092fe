export * from "./images.ts";
export { selectableNames } from "./names.ts";
export * from "./selection.ts";
