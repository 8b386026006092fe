import { SOLO, type World } from "./world.ts";

export * from "./world.ts";

/** Runs `job` on this process's share of the world. */
export function withWorld<T>(job: (world: World) => Promise<T>): Promise<T> {
  return job(SOLO);
}
