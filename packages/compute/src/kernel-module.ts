// Compiled kernels as the threads of a pool pass them to each other.
import { kernelOf, type MachineCode } from "./code/executable.ts";
import type { KernelFunction } from "./rendezvous.ts";

export type KernelModule = WebAssembly.Module | MachineCode;

/** For the calling thread, by name. Machine code has one function, `run`. */
export function functionsOf(module: KernelModule, memory: WebAssembly.Memory): [string, KernelFunction][] {
  if (!(module instanceof WebAssembly.Module)) return [["run", kernelOf(module, memory)]];
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return Object.entries(exports).filter((entry): entry is [string, KernelFunction] => typeof entry[1] === "function");
}
