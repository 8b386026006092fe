// Inside a worker thread: analyses the frames that it is sent, and at the end sends its tallies back.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { quote, setWarningHandler, UsageError } from "@simpipe/core";
import { sweepAfter } from "@simpipe/host";
import { Snapshots } from "../snapshots.ts";
import type { Analysis } from "./analysis.ts";
import { FAILED, type WorkerData, type WorkerReply, type WorkerRequest } from "./frame-worker.ts";
import { Tallies } from "./tallies.ts";

/** True also for a program's module that such a worker has imported for its analysis. */
export function isFrameWorker(): boolean {
  return (workerData as Partial<WorkerData> | null)?.pendingFrames !== undefined;
}

/** By name, since a program's errors come from the library's copy of these classes, and not from this bundle's. */
function isExpected(error: unknown): error is Error {
  return error instanceof Error && ["InputError", "RunError", "UsageError"].includes(error.name);
}

async function exportedAnalysis(name: string, url: string): Promise<Analysis> {
  const module = await import(url).catch((error: unknown) => {
    if (isExpected(error)) throw error;
    const remedy = "Each thread imports it, so let it do no more than define the analysis and call runStaticprops.";
    throw new UsageError(`the module of ${quote(name)} cannot be imported: ${(error as Error).message}`, remedy);
  });
  const exported = Object.values<Partial<Analysis> | undefined>(module);
  const analysis = exported.find((each) => each?.name === name && each.accumulate);
  if (analysis) return analysis as Analysis;
  throw new UsageError(`${url} does not export the analysis ${quote(name)}`, "Export it, or leave its `module` out.");
}

function reply(message: WorkerReply): void {
  (parentPort as MessagePort).postMessage(message);
}

function fail(error: unknown): void {
  Atomics.store((workerData as WorkerData).pendingFrames, 0, FAILED);
  if (isExpected(error)) reply({ message: error.message, isExpected: true });
  else reply({ message: String((error as Error).stack), isExpected: false });
}

async function listen(builtIn: readonly Analysis[]): Promise<void> {
  const { header, plan, modules, sendsRows, pendingFrames } = workerData as WorkerData;
  const analyses = plan.jobs.map(({ name }, job) =>
    modules[job] === undefined ? builtIn.find((each) => each.name === name) : exportedAnalysis(name, modules[job]),
  );
  const tallies = new Tallies(plan, await Promise.all(analyses));
  const snapshots = new Snapshots(header);
  (parentPort as MessagePort).on("message", (request: WorkerRequest) => {
    if (request === null) return reply({ tallies: tallies.each });
    try {
      tallies.add(snapshots.of(request.frame, request.index));
      if (sendsRows) reply({ index: request.index, rows: tallies.newRows() });
      Atomics.sub(pendingFrames, 0, 1);
      sweepAfter(request.frame);
    } catch (error) {
      fail(error);
    }
  });
}

/** The whole of a command's COMMAND.worker.ts. */
export function serveFrames(builtIn: readonly Analysis[]): void {
  // The reading thread has compiled the same selections, and has given their warnings.
  setWarningHandler(() => {});
  listen(builtIn).catch(fail);
}
