// What a viewer should see of a system, whether it is drawn or written for another program to draw.
export * from "./bonds.ts";
export * from "./box-origin.ts";
export * from "./covalent-radii.ts";
export * from "./selected.ts";
export * from "./sticky-water.ts";
