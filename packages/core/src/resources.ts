import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Each thread sums forces in a copy of its own, so more than this gain little. */
const MOST_DEFAULT_THREADS = 16;
/** Ample for a worker with its own WebAssembly memory. */
const ADDRESS_SPACE_PER_THREAD = 2e9;

function fromProc(file: string, pattern: RegExp): number | undefined {
  try {
    const digits = pattern.exec(readFileSync(`/proc/self/${file}`, "latin1"))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** The bytes that `ulimit -v` still lets this process reserve. Infinite without a limit, and outside Linux. */
export function addressSpaceLeft(): number {
  const limit = fromProc("limits", /^Max address space\s+(\d+)/m);
  return limit === undefined ? Infinity : limit - 1024 * (fromProc("status", /^VmSize:\s+(\d+)/m) ?? 0);
}

/** The most threads that a command takes unasked. */
export function defaultThreads(): number {
  const affordable = 1 + Math.floor(addressSpaceLeft() / ADDRESS_SPACE_PER_THREAD);
  return Math.min(availableParallelism(), MOST_DEFAULT_THREADS, affordable);
}

/** By default V8 reserves half a gigabyte of addresses for each worker's compiled code. */
export const WORKER_LIMITS = { codeRangeSizeMb: 32 } as const;
