export * from "./bead.ts";
export * from "./parameter-file.ts";
