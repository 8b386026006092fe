// V8 reserves 10 GB of addresses for each WebAssembly memory, which `ulimit -v` on a cluster often forbids. Only a flag
// at Node's start changes that, at the price of explicit bounds checks, so under such a limit a command starts itself again.
import { once } from "node:events";
import { addressSpaceLeft } from "@simpipe/host";
import { SIGNALS } from "./signals.ts";

const FLAG = "--disable-wasm-trap-handler";
/** Room for a memory on each of many threads. */
const AMPLE_BYTES = 256e9;

export function needsRestart(): boolean {
  const isSet = process.execArgv.includes(FLAG) || process.env.NODE_OPTIONS?.includes(FLAG);
  return addressSpaceLeft() < AMPLE_BYTES && !isSet && process.allowedNodeEnvironmentFlags.has(FLAG);
}

/** Runs the same command with the flag, and ends as it does. */
export async function restart(): Promise<void> {
  const { spawn } = await import("node:child_process");
  // MPICH's launcher talks to a rank through an inherited descriptor.
  const launcher = Number(process.env.PMI_FD ?? 2);
  const stdio = Array.from({ length: launcher + 1 }, (_, fd) => (fd <= 2 || fd === launcher ? fd : "ignore"));
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], { stdio });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const [status, signal] = await once(child, "exit");
  for (const each of SIGNALS) process.removeAllListeners(each);
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
}
