// A thread of a KernelPool: it runs its part of each kernel call, until it is terminated.
import { type MessagePort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { functionsOf, type KernelModule } from "./kernel-module.ts";
import { type KernelFunction, Rendezvous } from "./rendezvous.ts";

export interface WorkerSetup {
  readonly memory: WebAssembly.Memory;
  readonly buffer: SharedArrayBuffer;
  readonly parts: number;
  readonly part: number;
  /** Brings each module before the first call of any of its kernels. */
  readonly modules: MessagePort;
}

const { memory, buffer, parts, part, modules } = workerData as WorkerSetup;
const rendezvous = new Rendezvous(parts, buffer);
const kernels: KernelFunction[] = [];

/**
 * It runs only within a part, which the pool waits for. That matters for machine code: a worker that is terminated while
 * it loads or calls koffi aborts the whole process.
 */
function kernelOf(index: number): KernelFunction {
  while (index >= kernels.length) {
    const { message } = receiveMessageOnPort(modules) as { message: KernelModule };
    for (const [, run] of functionsOf(message, memory)) kernels.push(run);
  }
  return kernels[index];
}

process.on("exit", () => rendezvous.fail());
for (let round = 0; ; ) {
  round = rendezvous.awaitRoundAfter(round);
  rendezvous.attempt(part, round, kernelOf);
}
