import {
  claimPartialOutput,
  describeJob,
  inputPaths,
  openInput,
  type ShardArguments,
  showProgress,
} from "@simpipe/cli";
import { requireAgreement, type World, withWorld } from "@simpipe/compute";
import type { Trajectory } from "@simpipe/core";
import { warnIfCrowded } from "@simpipe/core";
import { fingerprinted, type Shard } from "@simpipe/io";
import type { GivenOptions } from "../options.ts";
import { type Gathered, gather } from "../run/pass.ts";
import { type Requests, resolveRequests } from "../run/plan.ts";
import { joinRanks, relayed } from "../run/ranks.ts";
import { tableOf } from "../run/tables.ts";
import { DEFAULT_BLOCKS, requestsOf } from "./flags.ts";
import { claimTable, outputPaths, publishTable } from "./outputs.ts";
import { mergeShards, writeShard } from "./partials.ts";

export interface Arguments extends ShardArguments {
  readonly threads?: number;
  readonly errors?: boolean;
  readonly blocks?: number;
}

function blocksOf({ blocks, errors }: Arguments): number | undefined {
  return blocks ?? (errors ? DEFAULT_BLOCKS : undefined);
}

function openOn(world: World, args: Arguments): Promise<Trajectory> {
  return world.size > 1 && inputPaths(args).includes("-") ? relayed(world, () => openInput(args)) : openInput(args);
}

/** Shards take the frames in turn, and within a shard so do the ranks. Only rank 0 gets a result. */
async function gatherOn(
  world: World,
  trajectory: Trajectory,
  requests: Requests,
  args: Arguments,
): Promise<Gathered | undefined> {
  const { index: shard, count: shards } = args.shard ?? { index: 1, count: 1 };
  const progress = world.rank === 0 ? await showProgress("frames") : undefined;
  const gathered = await gather(trajectory, requests, {
    threads: args.threads ?? (world.size > 1 ? 1 : undefined),
    blocks: blocksOf(args),
    isOwn: (index) => index % (shards * world.size) === shard - 1 + shards * world.rank,
    onFrame: progress?.update,
  }).finally(progress?.stop);
  return joinRanks(world, gathered);
}

/** Where the tables of these analyses go. A bad name is refused now. */
async function claimedPaths(world: World, names: readonly string[], args: Arguments): Promise<(string | undefined)[]> {
  const paths = outputPaths(names, args);
  for (const [k, path] of world.rank === 0 ? paths.entries() : []) await claimTable(names[k], path, args);
  return paths;
}

async function writeTables(
  { plan, tallies }: Gathered,
  paths: readonly (string | undefined)[],
  args: Arguments,
): Promise<void> {
  // One analysis that found nothing must not cost the others their results.
  const failures: unknown[] = [];
  for (const [k, job] of plan.jobs.entries()) {
    await tableOf(job, tallies[k], plan)
      .then((table) => publishTable(table, paths[k], args))
      .catch((error) => failures.push(error));
  }
  if (failures.length) throw failures[0];
}

async function analyseWhole(world: World, requests: Requests, args: Arguments): Promise<void> {
  const paths = await claimedPaths(world, Object.keys(requests), args);
  const gathered = await gatherOn(world, await openOn(world, args), requests, args);
  if (gathered) await writeTables(gathered, paths, args);
}

async function analyseShard(world: World, shard: Shard, requests: Requests, args: Arguments): Promise<void> {
  if (world.rank === 0) await claimPartialOutput(args);
  const trajectory = fingerprinted(await openOn(world, args));
  const gathered = await gatherOn(world, trajectory, requests, args);
  if (gathered) await writeShard(args, shard, trajectory.fingerprint(), requests, gathered);
}

async function merge(world: World, given: Requests, args: Arguments): Promise<void> {
  const gathered = await mergeShards(args, given, blocksOf(args));
  const names = gathered.plan.jobs.map(({ name }) => name);
  await writeTables(gathered, await claimedPaths(world, names, args), args);
}

export function execute(args: Arguments): Promise<void> {
  return withWorld(async (world) => {
    const given = requestsOf(args as GivenOptions);
    inputPaths(args);
    await requireAgreement(world, "options or trajectories", () => describeJob(args));
    warnIfCrowded(args.threads);
    if (args.shard) await analyseShard(world, args.shard, resolveRequests(given), args);
    else if (!args.merge) await analyseWhole(world, resolveRequests(given), args);
    else if (world.rank === 0) await merge(world, given, args);
  });
}
