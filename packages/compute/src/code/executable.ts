// Machine code in this process's memory, through koffi and the C library. It is never writable and executable at once.
import { createRequire } from "node:module";
import { RunError } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import type { KernelFunction } from "../rendezvous.ts";

/** Linux's values. */
const READ = 1;
const WRITE = 2;
const EXECUTE = 4;
const PRIVATE_AND_ANONYMOUS = 0x22;
const MAP_FAILED = -1;

/** Plain data, so that it can be sent to the other threads. */
export interface MachineCode {
  readonly address: number;
  readonly bytes: number;
}

type NativeFunction = (first: ArrayBufferView, second: ArrayBufferView) => void;

interface System {
  map(at: null, bytes: number, protection: number, flags: number, file: number, offset: number): number;
  protect(address: number, bytes: number, protection: number): number;
  unmap(address: number, bytes: number): number;
  copy(to: number, from: Uint8Array, bytes: number): void;
  functionAt(address: number): NativeFunction;
}

let loaded: System | undefined;

function system(): System {
  if (loaded) return loaded;
  const koffi: typeof import("koffi") = createRequire(installedPath("package.json"))("koffi");
  const library = koffi.load(null);
  const signature = koffi.proto(null, "void", ["void*", "void*"]);
  loaded = {
    map: library.func("intptr_t mmap(void*, size_t, int, int, int, long)"),
    protect: library.func("int mprotect(intptr_t, size_t, int)"),
    unmap: library.func("int munmap(intptr_t, size_t)"),
    copy: library.func("void memcpy(intptr_t, void*, size_t)"),
    functionAt: (address) => koffi.decode(koffi.decode(BigUint64Array.of(BigInt(address)), "void*"), signature),
  };
  return loaded;
}

export function install(code: Uint8Array): MachineCode {
  const { map, protect, unmap, copy } = system();
  const bytes = code.length;
  const address = map(null, bytes, READ | WRITE, PRIVATE_AND_ANONYMOUS, -1, 0);
  if (address !== MAP_FAILED) {
    copy(address, code, bytes);
    if (protect(address, bytes, READ | EXECUTE) === 0) return { address, bytes };
    unmap(address, bytes);
  }
  throw new RunError("the system denies executable memory", "Use --backend wasm.");
}

export function uninstall({ address, bytes }: MachineCode): void {
  system().unmap(address, bytes);
}

/** It is called with the addresses of two arrays. */
export function functionOf({ address }: MachineCode): NativeFunction {
  return system().functionAt(address);
}

/** For the calling thread. Shared memory grows in place, so a view of its start serves for good. */
export function kernelOf(code: MachineCode, memory: WebAssembly.Memory): KernelFunction {
  const run = functionOf(code);
  const heap = new Uint8Array(memory.buffer, 0, 1);
  let parameters = new Uint32Array(0);
  return (...args) => {
    if (args.length > parameters.length) parameters = new Uint32Array(args.length);
    parameters.set(args);
    run(heap, parameters);
    return undefined;
  };
}
