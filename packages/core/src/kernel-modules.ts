// Compiling WebAssembly, for the kernels that ship in dist/kernels and those that are generated.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { installedPath } from "./installation.ts";

export const PAGE_BYTES = 65536;
/** The start of a kernel's memory, where the modules keep their constant tables (see scripts/kernels.mjs). */
export const KERNEL_TABLE_BYTES = 16 * PAGE_BYTES;

const compiled = new Map<string, WebAssembly.Module>();

export function compileKernels(bytes: Uint8Array): WebAssembly.Module {
  // V8 would start a kernel in its baseline compiler, which is several times slower, and never switches inside a call.
  setFlagsFromString("--no-liftoff");
  // Fused multiply-add is standard from the V8 after Node 20's.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--experimental-wasm-relaxed-simd");
  return new WebAssembly.Module(bytes);
}

/** NAME.kernel.as.ts, as it was built. */
export function kernelModule(name: string): WebAssembly.Module {
  const module = compiled.get(name) ?? compileKernels(readFileSync(installedPath("dist", "kernels", `${name}.wasm`)));
  compiled.set(name, module);
  return module;
}
