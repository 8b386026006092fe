export * from "./formula/index.ts";
export * from "./heap.ts";
export * from "./machine.ts";
export * from "./mpi/index.ts";
export * from "./pairs/index.ts";
