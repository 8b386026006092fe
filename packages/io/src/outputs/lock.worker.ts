// Rewrites this process's lock files again and again, so that other machines see that it lives.
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { BEAT_MS, type Heartbeat, holderLine } from "./lock-file.ts";

const { holder } = workerData as Heartbeat;
let { paths } = workerData as Heartbeat;
let beats = 0;

/** A shared disk passes a change on when the file is closed. */
function beat(path: string): void {
  const descriptor = openSync(path, "r+");
  try {
    if (holderLine(readFileSync(descriptor, "utf8")) === holder) writeSync(descriptor, `${holder}\n${beats}\n`, 0);
  } finally {
    closeSync(descriptor);
  }
}

function beatAll(): void {
  beats += 1;
  for (const path of paths) {
    try {
      beat(path);
    } catch {
      // It was released just now, or the disk is away for a moment.
    }
  }
}

parentPort?.on("message", (current) => {
  paths = current;
});
beatAll();
setInterval(beatAll, BEAT_MS);
