import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { RunError } from "@simpipe/core";
import { installedPath, kernelModule, leaveCoresToKernels, WORKER_LIMITS } from "@simpipe/host";
import { BACKENDS, type Backend, type BackendName } from "./code/backends.ts";
import { type MachineCode, uninstall } from "./code/executable.ts";
import type { Program } from "./code/instructions.ts";
import { Heap, type HeapArray } from "./heap.ts";
import { functionsOf, type KernelModule } from "./kernel-module.ts";
import type { WorkerSetup } from "./kernel-pool.worker.ts";
import { type KernelFunction, MAX_ARGUMENTS, Rendezvous } from "./rendezvous.ts";

/** An array of the pool's heap is passed as a pointer, and a flag as 0 or 1. */
export type KernelArgument = number | boolean | HeapArray;

/** A function of a module whose first two parameters are `part: i32, parts: i32`. */
export interface Kernel {
  /** Runs every part, side by side, and returns what each returned. The next call overwrites that array. */
  (...args: KernelArgument[]): Float64Array;
  /** Runs it on this thread alone, as part 0 of 1. */
  alone(...args: KernelArgument[]): number;
}

/** Workers that have had no work for this long, or up to twice it, end. The next kernel starts them again. */
const IDLE_MS = 1000;

/** Machine code lasts as long as the pool whose kernels it holds. */
const machineCode = new FinalizationRegistry<MachineCode>(uninstall);

/** Shared memory, and threads that run kernels on it. Results depend on `threads` and `backend`, but never on timing. */
export class KernelPool {
  readonly heap = new Heap();
  readonly threads: number;
  /** Of the generated kernels. */
  readonly backend: Backend;
  private readonly rendezvous: Rendezvous;
  private readonly workers: { worker: Worker; modules: MessagePort }[] = [];
  private readonly modules: KernelModule[] = [];
  private idleTimer?: NodeJS.Timeout;
  private hasWorked = false;
  private readonly functions: KernelFunction[] = [];
  private readonly loaded = new Map<string, Record<string, Kernel>>();
  private readonly kernelOf = (index: number): KernelFunction => this.functions[index];
  private readonly fail = (): void => this.rendezvous.fail();

  constructor(threads = 1, backend: BackendName = "wasm") {
    this.threads = threads;
    this.backend = BACKENDS[backend];
    this.rendezvous = new Rendezvous(threads);
    if (threads > 1) this.startWorkers();
  }

  /** The exports of NAME.kernel.as.ts. */
  load<Name extends string>(name: string): Record<Name, Kernel> {
    const kernels = this.loaded.get(name) ?? this.instantiate(kernelModule(name));
    this.loaded.set(name, kernels);
    return kernels;
  }

  /** The kernel that has this key, which is written the first time that it is asked for. */
  generated(key: string, write: () => Program): Kernel {
    const kernels = this.loaded.get(key) ?? { run: this.compile(write()) };
    this.loaded.set(key, kernels);
    return kernels.run;
  }

  compile(program: Program): Kernel {
    const module = this.backend.compile(program);
    if (!(module instanceof WebAssembly.Module)) machineCode.register(this, module);
    return this.instantiate<"run">(module).run;
  }

  instantiate<Name extends string>(module: KernelModule): Record<Name, Kernel> {
    const functions = functionsOf(module, this.heap.memory);
    this.modules.push(module);
    for (const { modules } of this.workers) modules.postMessage(module);
    const first = this.functions.length;
    this.functions.push(...functions.map(([, run]) => run));
    return Object.fromEntries(functions.map(([name], k) => [name, this.kernel(first + k)])) as Record<Name, Kernel>;
  }

  close(): void {
    clearInterval(this.idleTimer);
    for (const { worker, modules } of this.workers.splice(0)) {
      modules.close();
      worker.off("exit", this.fail);
      void worker.terminate();
    }
  }

  /** Workers hold on to the memory, so without the timer a simulation that a program abandons would never be freed. */
  private startWorkers(): void {
    leaveCoresToKernels();
    for (let part = 1; part < this.threads; part++) this.startWorker(part);
    this.idleTimer = setInterval(() => {
      if (!this.hasWorked) this.close();
      this.hasWorked = false;
    }, IDLE_MS).unref();
  }

  private startWorker(part: number): void {
    const { port1, port2 } = new MessageChannel();
    const { buffer, parts } = this.rendezvous;
    const workerData: WorkerSetup = {
      memory: this.heap.memory,
      buffer,
      parts,
      part,
      modules: port2,
    };
    const script = installedPath("dist", "workers", "kernel-pool.js");
    const worker = new Worker(script, {
      workerData,
      transferList: [port2],
      execArgv: [],
      resourceLimits: WORKER_LIMITS,
    });
    for (const event of ["error", "exit"]) worker.on(event, this.fail);
    worker.unref();
    for (const loaded of this.modules) port1.postMessage(loaded);
    this.workers.push({ worker, modules: port1 });
  }

  private kernel(index: number): Kernel {
    const run = this.functions[index];
    const { rendezvous, threads } = this;
    const alone = (...args: KernelArgument[]): number => run(0, 1, ...this.pointers(args)) ?? 0;
    const together = (...args: KernelArgument[]): Float64Array => {
      if (threads === 1) return rendezvous.results.fill(alone(...args));
      if (this.workers.length === 0) this.startWorkers();
      this.hasWorked = true;
      const round = rendezvous.publish(index, this.pointers(args));
      for (let part = 0; part < threads; part++) rendezvous.attempt(part, round, this.kernelOf);
      rendezvous.awaitParts();
      if (rendezvous.failed) throw new RunError("a worker thread died", "Check the memory limit, or use --threads 1.");
      return rendezvous.results;
    };
    return Object.assign(together, { alone });
  }

  private pointers(args: readonly KernelArgument[]): number[] {
    if (args.length > MAX_ARGUMENTS) throw new Error(`a kernel takes at most ${MAX_ARGUMENTS} arguments`);
    return args.map((value) => (typeof value === "object" ? value.byteOffset : Number(value)));
  }
}
