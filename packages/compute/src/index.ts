export * from "./code/index.ts";
export * from "./formula/index.ts";
export * from "./fourier/fourier.ts";
export * from "./fourier/mesh.ts";
export * from "./heap.ts";
export * from "./kernel-pool.ts";
export * from "./mpi/index.ts";
export * from "./pairs/index.ts";
