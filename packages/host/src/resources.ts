import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { RunError, warn } from "@simpipe/core";

/** Each thread sums forces in a copy of its own, so more than this gain little. */
const MOST_DEFAULT_THREADS = 16;
/** Ample for a worker with its own WebAssembly memory. */
const ADDRESS_SPACE_PER_THREAD = 2e9;

/** Empty where there is no such file, as outside Linux. */
function systemFile(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

function fromProc(file: string, pattern: RegExp): number | undefined {
  const digits = pattern.exec(systemFile(`/proc/self/${file}`))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The bytes that `ulimit -v` still lets this process reserve. Infinite without a limit, and outside Linux. */
export function addressSpaceLeft(): number {
  const limit = fromProc("limits", /^Max address space\s+(\d+)/m);
  return limit === undefined ? Infinity : limit - 1024 * (fromProc("status", /^VmSize:\s+(\d+)/m) ?? 0);
}

/** A control group's processor time over its period, in version 2 or 1. */
function quotaOfGroup(folder: string): number {
  const limit = systemFile(join(folder, "cpu.max"));
  const [quota, period] = limit
    ? limit.split(" ")
    : [systemFile(join(folder, "cpu.cfs_quota_us")), systemFile(join(folder, "cpu.cfs_period_us"))];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The cores' worth of time that the process's control groups, and those above them, allow. */
export function cpuQuota(memberships = systemFile("/proc/self/cgroup"), mount = "/sys/fs/cgroup"): number {
  let least = Infinity;
  for (const [, controllers, group] of memberships.matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    for (let path = group; ; path = dirname(path)) {
      least = Math.min(least, quotaOfGroup(join(mount, controllers, path)));
      if (path === "/") break;
    }
  }
  return least;
}

/** Those that the process is bound to, or fewer under a quota. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota())));
}

/** The most threads that a command takes unasked. */
export function defaultThreads(): number {
  const affordable = 1 + Math.floor(addressSpaceLeft() / ADDRESS_SPACE_PER_THREAD);
  return Math.min(usableCores(), MOST_DEFAULT_THREADS, affordable);
}

export function warnIfCrowded(threads = 1): void {
  if (threads === 1 || threads <= usableCores()) return;
  const remedy = process.env.OMPI_COMM_WORLD_SIZE
    ? `Give mpirun --bind-to none, or --map-by slot:PE=${threads}.`
    : process.env.SLURM_JOB_ID
      ? `Ask Slurm for --cpus-per-task=${threads}.`
      : "Lower --threads.";
  warn(`${threads} threads share the ${usableCores()} core(s) that this process may use, which is slow. ${remedy}`);
}

/** Bytes of JavaScript's objects, and of typed arrays, which lie outside V8's heap. */
export interface MemoryNeed {
  readonly objects?: number;
  readonly arrays?: number;
}

/** V8 aborts when it runs out of memory, so work that cannot fit is refused before it starts. `what` needs the memory. */
export function requireMemory({ objects = 0, arrays = 0 }: MemoryNeed, what: string): void {
  const total = objects + arrays;
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const limits = [
    { needed: total, left: addressSpaceLeft(), name: "ulimit -v leaves", remedy: "raise that limit" },
    { needed: total, left: machine, name: "this machine or job has", remedy: "ask for more memory" },
    {
      needed: objects,
      left: getHeapStatistics().total_available_size,
      name: "Node's heap has",
      remedy: `set NODE_OPTIONS=--max-old-space-size=${Math.ceil((1.2 * objects) / 2 ** 20)}`,
    },
  ];
  const exceeded = limits.find(({ needed, left }) => needed > left);
  if (!exceeded) return;
  const inGigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  throw new RunError(
    `${what} would take about ${inGigabytes(exceeded.needed)} of memory, and ${exceeded.name} ${inGigabytes(exceeded.left)}`,
    `Use a smaller system, or ${exceeded.remedy}.`,
  );
}

/** By default V8 reserves half a gigabyte of addresses for each worker's compiled code. */
export const WORKER_LIMITS = { codeRangeSizeMb: 32 } as const;
