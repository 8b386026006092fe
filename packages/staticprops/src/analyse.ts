import { type AnalyseOptions, framePass, isTaskWorker, type Requests, WHOLE_JOB } from "@simpipe/analysis";
import type { Trajectory } from "@simpipe/core";
import { UsageError } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { registry } from "./registry.ts";

/** Runs analyses in one pass over a trajectory: `const { gofr } = await analyse(trajectory, { gofr: { sele1: "O*" } })`. */
export async function analyse<R extends Requests>(
  trajectory: Trajectory,
  requests: R,
  options: AnalyseOptions = {},
): Promise<Record<keyof R, Table>> {
  if (isTaskWorker()) {
    const remedy = "Each thread imports that module, so move the analysis into a file of its own.";
    throw new UsageError("the module of an analysis calls analyse itself", remedy);
  }
  const pass = framePass(registry, requests, options);
  const state = await pass.gather(trajectory, { shard: WHOLE_JOB, rank: 0, ranks: 1 });
  const tables = pass.analyses.map(async ({ name }, index) => [name, await pass.table(state, index)]);
  return Object.fromEntries(await Promise.all(tables));
}
