// Compiling WebAssembly, for the kernels that ship in dist/kernels and those that are generated.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { installedPath } from "./installation.ts";

export const PAGE_BYTES = 65536;
/** The start of a kernel's memory, where the modules keep their constant tables (see scripts/kernels.ts). */
export const KERNEL_TABLE_BYTES = 16 * PAGE_BYTES;

const compiled = new Map<string, WebAssembly.Module>();

/** Flags are no stable interface, so a V8 that is newer than this one, Node 26's, gets none. They only add speed. */
const NEWEST_TRIED_V8 = 14;

const NODE_20_V8 = "11.3.";

let isTuned = false;

function tuneV8(): void {
  if (isTuned) return;
  isTuned = true;
  const major = Number.parseInt(process.versions.v8, 10);
  if (major > NEWEST_TRIED_V8 || process.env.SIMPIPE_V8_FLAGS === "off") return;
  // Inlining relies on what the baseline compiler records, and from V8 14 on aborts without it.
  if (major >= 14) setFlagsFromString("--no-wasm-inlining");
  // V8 would start a kernel in its baseline compiler, which is several times slower, and never switches inside a call.
  setFlagsFromString("--no-liftoff");
  // Fused multiply-add is standard from the V8 after Node 20's.
  if (major === 11) setFlagsFromString("--experimental-wasm-relaxed-simd");
}

/**
 * V8 optimises JavaScript on threads of its own, much of it code that only starts a run. Where kernels want every core,
 * that costs them a quarter of a second. With eight times the budget, only code that stays busy is optimised.
 */
export function leaveCoresToKernels(): void {
  if (process.versions.v8.startsWith(NODE_20_V8) && process.env.SIMPIPE_V8_FLAGS !== "off")
    setFlagsFromString("--interrupt-budget=1000000");
}

/** Whether this V8 knows every instruction of a module. */
export function canCompile(bytes: Uint8Array): boolean {
  tuneV8();
  return WebAssembly.validate(bytes);
}

export function compileKernels(bytes: Uint8Array): WebAssembly.Module {
  tuneV8();
  return new WebAssembly.Module(bytes);
}

/** NAME.kernel.as.ts, as it was built. */
export function kernelModule(name: string): WebAssembly.Module {
  const module = compiled.get(name) ?? compileKernels(readFileSync(installedPath("dist", "kernels", `${name}.wasm`)));
  compiled.set(name, module);
  return module;
}
