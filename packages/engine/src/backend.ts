// Which back end a run's generated kernels take. The two add in different orders, so they round differently.
import { type BackendName, type Communicator, defaultBackend, obstacleToNative } from "@simpipe/compute";
import { RunError, UsageError, warn } from "@simpipe/core";
import type { ModelEntry } from "./model.ts";

/** The same on every rank. `earlier` is that of a run that is continued. */
export function chooseBackend(world: Communicator, asked?: BackendName, earlier?: BackendName): BackendName {
  const obstacle = asked === "native" ? obstacleToNative() : undefined;
  if (obstacle) throw new RunError(`the native back end cannot run here: ${obstacle}`, "Leave --backend out.");
  const own = asked ?? (earlier === "wasm" ? earlier : defaultBackend());
  const needsWasm = Float64Array.of(Number(own === "wasm"));
  world.max(needsWasm);
  const backend = needsWasm[0] ? "wasm" : "native";
  if (earlier && backend !== earlier)
    warn(`The run began on the ${earlier} back end and goes on with ${backend}, so not bit for bit.`);
  return backend;
}

/** Undefined for a model that generates no kernels. */
export function backendOf(
  { name, generatesKernels }: ModelEntry,
  world: Communicator,
  asked?: BackendName,
  earlier?: BackendName,
): BackendName | undefined {
  if (generatesKernels) return chooseBackend(world, asked, earlier);
  if (asked === "native") throw new UsageError(`the ${name} model has no native back end`, "Leave --backend out.");
  return undefined;
}
