import type { ModelOptions } from "../model.ts";

/** Those that the user asked for, or else one for each `perThread` of the `work`, up to the cores. */
export function threadsFor({ threads, cores }: ModelOptions, work: number, perThread: number): number {
  return threads ?? Math.max(1, Math.min(cores, Math.floor(work / perThread)));
}
