// Runs a family's analyses as the command line asks: whole, as one shard, or by merging shards.

import { inputPaths, showProgress, tell } from "@simpipe/cli";
import { type Communicator, requireAgreement, withWorld } from "@simpipe/compute";
import type { Data, Trajectory } from "@simpipe/core";
import { warnIfCrowded } from "@simpipe/host";
import type { Arguments, Family, Pass, Share } from "../family.ts";
import { warnOfFramesLeftOut } from "../frames/tables.ts";
import { readPartials } from "../partial/complete-set.ts";
import { fingerprinted } from "../partial/fingerprint.ts";
import { type Shard, writePartial } from "../partial/partial.ts";
import { requestsOf } from "./flags.ts";
import { claimTables, outputPaths, publishTable } from "./outputs.ts";
import { gatherStates, relayed } from "./ranks.ts";
import { SeriesOutput } from "./series-output.ts";
import { claimPartialOutput, describeJob, WHOLE_JOB } from "./shards.ts";

interface Command {
  readonly family: Family;
  readonly args: Arguments;
  readonly world: Communicator;
}

function open({ family, args, world }: Command): Promise<Trajectory> {
  const needsRelay = world.size > 1 && inputPaths(args).includes("-");
  return needsRelay ? relayed(world, () => family.open(args)) : family.open(args);
}

/** Only rank 0 gets a state. */
async function gather(
  { args, world }: Command,
  pass: Pass,
  trajectory: Trajectory,
  live: Pick<Share, "onRows" | "onFrame"> = {},
  showsProgress = true,
): Promise<Data | undefined> {
  const progress = world.rank === 0 && showsProgress ? await showProgress("frames") : undefined;
  const share = {
    shard: args.shard ?? WHOLE_JOB,
    rank: world.rank,
    ranks: world.size,
    isStored: args.shard !== undefined,
  };
  const onFrame = (frames: number): void => {
    progress?.update(frames);
    live.onFrame?.(frames);
  };
  const collect = world.size > 1 ? (data: Data): Data[] => gatherStates(world, data) : undefined;
  const own = await pass
    .gather(trajectory, { ...share, onFrame, onRows: live.onRows, collect })
    .finally(progress?.stop);
  if (world.size === 1) return own;
  const states = gatherStates(world, own);
  return world.rank === 0 ? pass.merge(states) : undefined;
}

async function writeTables(
  { family, args }: Command,
  pass: Pass,
  state: Data,
  paths: readonly (string | undefined)[],
  streamed?: { readonly outputs: readonly (SeriesOutput | undefined)[]; readonly frames: number },
): Promise<void> {
  // One analysis that found nothing must not cost the others their results.
  const failures: unknown[] = [];
  for (const [index, path] of paths.entries()) {
    try {
      const series = streamed?.outputs[index];
      if (series?.frames) {
        const notes = await series.close();
        warnOfFramesLeftOut(pass.analyses[index].name, series.frames, streamed?.frames ?? 0);
        if (path !== args.output) tell(`Wrote ${path}`);
        family.report({ title: "", axes: 1, columns: [], notes }).forEach(tell);
        continue;
      }
      const table = await pass.table(state, index);
      await publishTable(pass.analyses[index], table, path, args);
      family.report(table).forEach(tell);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length) throw failures[0];
}

async function analyseWhole(command: Command, pass: Pass): Promise<void> {
  const { args, world } = command;
  const paths = world.rank === 0 ? await claimTables(pass.analyses, args) : outputPaths(pass.analyses, args);
  const outputs = paths.map((path, k) =>
    pass.isSeries?.[k] ? SeriesOutput.to(path, args.input !== undefined) : undefined,
  );
  const streamed = { outputs, frames: 0 };
  const live = {
    onRows: outputs.map((output) => output?.write),
    onFrame(frames: number): void {
      streamed.frames = frames;
    },
  };
  const printsRows = outputs[0] !== undefined && (paths[0] ?? "-") === "-";
  const state = await gather(command, pass, await open(command), live, !printsRows);
  if (state !== undefined) await writeTables(command, pass, state, paths, streamed);
}

async function analyseShard(command: Command, pass: Pass, shard: Shard): Promise<void> {
  const { family, args, world } = command;
  if (world.rank === 0) await claimPartialOutput(args);
  const trajectory = fingerprinted(await open(command));
  const state = await gather(command, pass, trajectory);
  if (state === undefined) return;
  const input = trajectory.fingerprint();
  await writePartial(args.output, { command: family.command, shard, input, options: pass.settings, state });
}

export function runAnalyses(family: Family, args: Arguments): Promise<void> {
  return withWorld(async (world) => {
    const command = { family, args, world };
    const requests = requestsOf(family, args);
    const paths = inputPaths(args);
    await requireAgreement(world, "options or trajectories", () => describeJob(args));
    warnIfCrowded(args.threads);
    if (args.shard) await analyseShard(command, family.plan(requests, args), args.shard);
    else if (!args.merge) await analyseWhole(command, family.plan(requests, args));
    else if (world.rank === 0) {
      const partials = await readPartials(paths, family.command);
      const pass = family.planOf(partials[0], requests, args);
      const state = pass.merge(partials.map((partial) => partial.state));
      await writeTables(command, pass, state, await claimTables(pass.analyses, args));
    }
  });
}
