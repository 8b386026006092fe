// A frame's arrays lie outside V8's heap, and V8 lets tens of megabytes of dead ones gather on each thread before it looks.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Frame, heldBytes } from "@simpipe/core";

/** Of columns. A sweep of the young generation takes under a millisecond, and reading so much takes tens. */
const BYTES_BETWEEN_SWEEPS = 4e6;

type Collector = (options: { type: "minor" }) => void;

let collect: Collector | undefined;
let bytesSinceSweep = 0;

/** Where V8 offers none, dead frames only wait longer. */
function v8Collector(): Collector {
  setFlagsFromString("--expose-gc");
  return runInNewContext("globalThis.gc") ?? (() => {});
}

/** Tells of a frame that this thread is done with, so that memory stays the same however many follow. */
export function sweepAfter({ columns }: Frame): void {
  bytesSinceSweep += heldBytes(columns);
  if (bytesSinceSweep < BYTES_BETWEEN_SWEEPS) return;
  bytesSinceSweep = 0;
  collect ??= v8Collector();
  collect({ type: "minor" });
}
