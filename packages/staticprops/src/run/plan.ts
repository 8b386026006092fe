import { type DataObject, namesRead, suggest, UsageError, withDefaults } from "@simpipe/core";
import type { Description } from "../analysis.ts";
import type { GivenOptions } from "../options.ts";
import { findAnalysis } from "../registry.ts";
import type { Snapshot, Snapshots } from "../snapshot.ts";
import { addFrame, emptyTally, mergeTallies, type Tally } from "./tally.ts";

/** The analyses to run, each with its options: `{ gofr: { sele1: "O*" }, p2: {} }`. */
export type Requests = Readonly<Record<string, GivenOptions>>;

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

/** Checks the names and the values, and fills in the defaults. */
export function resolveRequests(requests: Requests): Requests {
  const resolved = Object.entries(requests).map(([name, given]) => {
    const { options } = findAnalysis(name);
    const unknown = Object.keys(given).find((key) => !namesRead(options).includes(key));
    if (unknown) throw new UsageError(`${name} has no option "${unknown}"`, suggest(unknown, Object.keys(options)));
    return [name, withDefaults(options, given)];
  });
  return Object.fromEntries(resolved);
}

/** `requests` are resolved. */
export function makePlan(requests: Requests, blocks: number | undefined, snapshots: Snapshots, first: Snapshot): Plan {
  const jobs = Object.entries(requests).map(([name, values]) => {
    const analysis = findAnalysis(name);
    for (const [flag, { kind }] of Object.entries(analysis.options)) {
      if (kind === "selection" && values[flag] !== undefined) snapshots.compile(String(values[flag]), `--${flag}`);
    }
    return { name, settings: analysis.settle?.(values, first) ?? (values as DataObject) };
  });
  const { model, units, dimensions } = first.header;
  return { jobs, blocks, description: { model, units, dimensions } };
}

/** One for each job. */
export function emptyTallies({ jobs, blocks }: Plan): Tally[] {
  return jobs.map(({ name }) => emptyTally(blocks !== undefined && !findAnalysis(name).perFrame));
}

export function addToTallies(tallies: readonly Tally[], { jobs, blocks = 1 }: Plan, snapshot: Snapshot): void {
  for (const [k, { name, settings }] of jobs.entries())
    addFrame(tallies[k], findAnalysis(name), settings, snapshot, blocks);
}

/** Joins what several threads, ranks or shards have gathered. */
export function mergeShares({ jobs }: Plan, shares: readonly (readonly Tally[])[]): Tally[] {
  const talliesOfJob = (k: number): Tally[] => shares.map((tallies) => tallies[k]);
  return jobs.map(({ name }, k) => mergeTallies(findAnalysis(name), talliesOfJob(k)));
}
