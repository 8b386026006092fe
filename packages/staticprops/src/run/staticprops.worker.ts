// A thread that analyses the frames it is sent, and at the end sends its tallies back.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { SimpipeError, setWarningHandler, sweepAfter } from "@simpipe/core";
import { Snapshots } from "../snapshot.ts";
import { FAILED, type HelperReply, type HelperRequest, type HelperSetup } from "./helpers.ts";
import { addToTallies, emptyTallies } from "./plan.ts";

const { header, plan, pending } = workerData as HelperSetup;
const port = parentPort as MessagePort;
const snapshots = new Snapshots(header);
const tallies = emptyTallies(plan);
// The reading thread has compiled the same selections, and has given their warnings.
setWarningHandler(() => {});

function serve(request: HelperRequest): HelperReply | undefined {
  if (request === null) return { tallies };
  try {
    Object.assign(header.topology.atomTypes, request.atomTypes);
    addToTallies(tallies, plan, snapshots.of(request.frame, request.index));
    Atomics.sub(pending, 0, 1);
    sweepAfter(request.frame);
    return undefined;
  } catch (error) {
    Atomics.store(pending, 0, FAILED);
    const isExpected = error instanceof SimpipeError;
    return { message: isExpected ? error.message : String((error as Error).stack), isExpected };
  }
}

port.on("message", (request: HelperRequest) => {
  const reply = serve(request);
  if (reply) port.postMessage(reply);
});
