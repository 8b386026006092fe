import type { DataObject } from "@simpipe/core";
import type { Requests } from "../family.ts";
import { resolveOptions } from "../requests.ts";
import type { Snapshot } from "../snapshot.ts";
import type { Snapshots } from "../snapshots.ts";
import type { Description } from "./analysis.ts";
import type { AnalysisRegistry } from "./registry.ts";

export interface Job extends DataObject {
  readonly name: string;
  readonly settings: DataObject;
}

/** All that a pass computes, as plain data. Every thread, rank and shard has the same. */
export interface Plan extends DataObject {
  readonly jobs: readonly Job[];
  /** The least number of blocks for error bars. Absent: none. */
  readonly blocks?: number;
  readonly description: Description;
}

export function resolveRequests(registry: AnalysisRegistry, requests: Requests): Requests {
  const resolved = Object.entries(requests).map(([name, given]) => [name, resolveOptions(registry.find(name), given)]);
  return Object.fromEntries(resolved);
}

/** `requests` are resolved. */
export async function jobsFor(
  registry: AnalysisRegistry,
  requests: Requests,
  snapshots: Snapshots,
  first: Snapshot,
): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const [name, values] of Object.entries(requests)) {
    const analysis = registry.find(name);
    for (const [flag, { kind }] of Object.entries(analysis.options)) {
      if (kind === "selection" && values[flag] !== undefined) snapshots.compile(String(values[flag]), `--${flag}`);
    }
    jobs.push({ name, settings: (await analysis.settle?.(values, first)) ?? (values as DataObject) });
  }
  return jobs;
}
