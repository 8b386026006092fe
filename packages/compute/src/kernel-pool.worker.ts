// A thread of a KernelPool: it runs its part of each kernel call, until it is terminated.
import { type MessagePort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { type KernelFunction, Rendezvous } from "./rendezvous.ts";

export interface WorkerSetup {
  readonly memory: WebAssembly.Memory;
  readonly buffer: SharedArrayBuffer;
  readonly parts: number;
  readonly part: number;
  /** Brings each module, with its kernels' names, before the first call of any of them. */
  readonly modules: MessagePort;
}

const { memory, buffer, parts, part, modules } = workerData as WorkerSetup;
const rendezvous = new Rendezvous(parts, buffer);
const kernels: KernelFunction[] = [];

function kernelOf(index: number): KernelFunction {
  while (index >= kernels.length) {
    const { message } = receiveMessageOnPort(modules) as { message: { module: WebAssembly.Module; names: string[] } };
    const { module, names } = message;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    for (const name of names) kernels.push(exports[name] as KernelFunction);
  }
  return kernels[index];
}

process.on("exit", () => rendezvous.fail());
for (let round = 0; ; ) {
  round = rendezvous.awaitRoundAfter(round);
  rendezvous.attempt(part, round, kernelOf);
}
