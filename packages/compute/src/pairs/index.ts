export * from "./cell-grid.ts";
export * from "./grid-shape.ts";
export * from "./neighbour-list.ts";
export { closeRow } from "./scan.ts";
