import type { Table, Trajectory } from "@simpipe/core";
import { gather, type PassOptions } from "./run/pass.ts";
import { type Requests, resolveRequests } from "./run/plan.ts";
import { tableOf } from "./run/tables.ts";

export type AnalyseOptions = Pick<PassOptions, "threads" | "blocks">;

/** Runs analyses in one pass over a trajectory: `const { gofr } = await analyse(trajectory, { gofr: { sele1: "O*" } })`. */
export async function analyse<R extends Requests>(
  trajectory: Trajectory,
  requests: R,
  options: AnalyseOptions = {},
): Promise<Record<keyof R, Table>> {
  const { plan, tallies } = await gather(trajectory, resolveRequests(requests), options);
  const tables = plan.jobs.map(async (job, k) => [job.name, await tableOf(job, tallies[k], plan)]);
  return Object.fromEntries(await Promise.all(tables));
}
