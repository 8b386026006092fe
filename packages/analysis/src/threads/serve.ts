// Inside a worker thread: does the tasks that it is sent, and at the end sends its state back.
import { on } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { quote, setWarningHandler, UsageError } from "@simpipe/core";
import type { Declaration } from "../family.ts";
import { FAILED, type WorkerData, type WorkerReply, type WorkerRequest } from "./task-worker.ts";

export interface Work<Task, Result, State = undefined> {
  perform(task: Task): Result | Promise<Result>;
  state?(): State;
}

/** True also for a program's module that such a worker has imported for its analysis. */
export function isTaskWorker(): boolean {
  return (workerData as Partial<WorkerData> | null)?.pendingTasks !== undefined;
}

/** By name, since a program's errors come from the library's copy of these classes, and not from this bundle's. */
function isExpected(error: unknown): error is Error {
  return error instanceof Error && ["InputError", "RunError", "UsageError"].includes(error.name);
}

/** The analysis of this name among the exports of a program's module. */
export async function importedAnalysis<D extends Declaration>(name: string, url: string): Promise<D> {
  const module = await import(url).catch((error: unknown) => {
    if (isExpected(error)) throw error;
    const remedy = "Each thread imports it, so let it do no more than define the analysis and run the command.";
    throw new UsageError(`the module of ${quote(name)} cannot be imported: ${(error as Error).message}`, remedy);
  });
  const analysis = Object.values<D | undefined>(module).find((each) => each?.name === name && each.options);
  if (analysis) return analysis;
  throw new UsageError(`${url} does not export the analysis ${quote(name)}`, "Export it, or leave its `module` out.");
}

function reply(message: WorkerReply<unknown, unknown>): void {
  (parentPort as MessagePort).postMessage(message);
}

function fail(error: unknown): void {
  Atomics.store((workerData as WorkerData).pendingTasks, 0, FAILED);
  if (isExpected(error)) reply({ message: error.message, isExpected: true });
  else reply({ message: String((error as Error).stack), isExpected: false });
}

async function listen<Task>(work: Work<Task, unknown, unknown>): Promise<void> {
  const { pendingTasks, sendsResults } = workerData as WorkerData;
  for await (const [message] of on(parentPort as MessagePort, "message")) {
    const request: WorkerRequest<Task> = message;
    if (request === null) return reply({ state: work.state?.() });
    const result = await work.perform(request.task);
    if (sendsResults) reply({ turn: request.turn, result });
    Atomics.sub(pendingTasks, 0, 1);
  }
}

/** The whole of a command's COMMAND.worker.ts. */
export function serveTasks<Setup, Task>(start: (setup: Setup) => Promise<Work<Task, unknown, unknown>>): void {
  // The reading thread does the first task itself, and has given the same warnings.
  setWarningHandler(() => {});
  start((workerData as WorkerData<Setup>).setup)
    .then(listen)
    .catch(fail);
}
