// The two ways from a list of instructions to code that runs.
import { RunError, UsageError } from "@simpipe/core";
import { canCompile, compileKernels } from "@simpipe/host";
import { toMachineCode } from "./avx2/index.ts";
import { hasAvx2 } from "./avx2/processor.ts";
import { install, type MachineCode } from "./executable.ts";
import type { Program } from "./instructions.ts";
import { toWebAssembly } from "./wasm.ts";
import { Writer } from "./writer.ts";

export const BACKEND_NAMES = ["native", "wasm"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export interface Backend {
  readonly name: BackendName;
  /** Of 128 bits, in a vector. */
  readonly blocks: number;
  /** Whether it has multiplyAdd. */
  fuses(): boolean;
  /** What names a word to `permute`. */
  selectorOf(word: number): number;
  compile(program: Program): WebAssembly.Module | MachineCode;
}

let hasRelaxedSimd: boolean | undefined;

function compilesMultiplyAdd(): boolean {
  const writer = new Writer(0);
  const vector = writer.value("vector", "load", { addresses: [{ offset: 0 }] });
  writer.assign(writer.variable(vector), "multiplyAdd", vector, vector, vector);
  return canCompile(toWebAssembly({ precision: "mixed", parameterCount: 0, instructions: writer.instructions() }));
}

const wasm: Backend = {
  name: "wasm",
  blocks: 1,
  fuses() {
    hasRelaxedSimd ??= compilesMultiplyAdd();
    return hasRelaxedSimd;
  },
  // The numbers of the word's four bytes.
  selectorOf: (word) => 0x03020100 + 0x04040404 * word,
  compile: (program) => compileKernels(toWebAssembly(program)),
};

const native: Backend = {
  name: "native",
  blocks: 2,
  fuses: () => true,
  selectorOf: (word) => word,
  compile(program) {
    const code = toMachineCode(program);
    if (!code) throw new RunError("a potential is too long for the native back end", "Use --backend wasm.");
    return install(code);
  },
};

export const BACKENDS: Readonly<Record<BackendName, Backend>> = { native, wasm };

let obstacle: { readonly reason?: string } | undefined;

function findObstacle(): string | undefined {
  if (process.platform !== "linux" || process.arch !== "x64") return "it needs Linux on x86-64";
  try {
    return hasAvx2() ? undefined : "the processor lacks AVX2 or FMA";
  } catch (error) {
    return error instanceof RunError ? "the system denies executable memory" : "the package koffi does not load";
  }
}

/** Why the native back end cannot run here, if it cannot. */
export function obstacleToNative(): string | undefined {
  obstacle ??= { reason: findObstacle() };
  return obstacle.reason;
}

/** The one that SIMPIPE_BACKEND names, or else the fastest that can run. */
export function defaultBackend(): BackendName {
  const named = process.env.SIMPIPE_BACKEND || undefined;
  if (named !== undefined && !BACKEND_NAMES.includes(named as BackendName))
    throw new UsageError(`SIMPIPE_BACKEND is "${named}"`, `Set it to ${BACKEND_NAMES.join(" or ")}, or unset it.`);
  return named === "wasm" || obstacleToNative() ? "wasm" : "native";
}
