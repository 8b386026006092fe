export * from "./formula.ts";
export * from "./hexagonal.ts";
export * from "./lattice.ts";
export * from "./project.ts";
export * from "./site-files.ts";
export * from "./template.ts";
export * from "./xml.ts";
