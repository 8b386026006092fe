import {
  claimPartialOutput,
  describeJob,
  inputPaths,
  openPartials,
  refuseTwice,
  showProgress,
  tell,
  WITHOUT_ROWS,
} from "@simpipe/cli";
import { requireAgreement, type World } from "@simpipe/compute";
import { defaultThreads, type Table, type Trajectory, UsageError, warnIfCrowded } from "@simpipe/core";
import {
  claimTableOutput,
  dataJson,
  fingerprinted,
  openTrajectory,
  type TableOutput,
  unpackData,
  withExtension,
  writePartial,
  writeTable,
} from "@simpipe/io";
import {
  accumulate,
  type CorrelateOptions,
  DEFAULT_ORDER,
  DEFAULT_SELECTION,
  defaultMemory,
  findCorrelation,
  finish,
} from "./correlate.ts";
import type { Correlation } from "./correlation.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import type { Arguments } from "./flags.ts";
import { diffusionReport } from "./report.ts";
import { mergeSums, type Sums } from "./sums.ts";

export const COMMAND = "dynamicprops";

function chosenCorrelation(args: Arguments): Correlation {
  const chosen = CORRELATIONS.filter(({ name }) => args[name]);
  for (const { name, alias = [] } of chosen) refuseTwice([name, alias].flat());
  if (chosen.length === 1) return chosen[0];
  const listed = (list: readonly Correlation[]): string => list.map(({ name }) => `--${name}`).join(", ");
  if (chosen.length === 0) throw new UsageError("no correlation is named", `Add one of ${listed(CORRELATIONS)}.`);
  throw new UsageError(
    `${listed(chosen)} make different tables`,
    "Run one at a time; tee can feed both from one pipe.",
  );
}

function optionsOf(args: Arguments): CorrelateOptions {
  const { sele1: selection = args.sele2, sele2 = selection, order, dimensions, memory, threads, step, from, to } = args;
  if (sele2 !== selection) {
    throw new UsageError(
      "--sele2 differs from --sele1, but each object is correlated with itself",
      "Leave --sele2 out.",
    );
  }
  const { "max-lag": maxLag, "fit-from": fitFrom, "fit-to": fitTo, "block-frames": blockFrames } = args;
  return { selection, order, dimensions, memory, threads, step, from, to, maxLag, fitFrom, fitTo, blockFrames };
}

/** The flags that change the sums, which all the shards of a job must share. */
function jobOf(args: Arguments): Record<string, string | number | undefined> {
  const { selection: sele1 = DEFAULT_SELECTION, order = DEFAULT_ORDER, step = 1, from, to, maxLag } = optionsOf(args);
  return {
    correlation: chosenCorrelation(args).name,
    sele1,
    order,
    step,
    from,
    to,
    "max-lag": maxLag,
    timestep: args.timestep,
  };
}

async function open(args: Arguments, world: World): Promise<Trajectory> {
  const paths = inputPaths(args);
  if (world.size > 1 && paths.includes("-")) {
    throw new UsageError("every MPI rank reads the trajectory, but only one gets stdin", "Name a file.");
  }
  return openTrajectory(paths, { ...args, ...WITHOUT_ROWS });
}

/** Ranks divide the shard's objects among them. Only rank 0 gets the sums. */
async function sumOverRanks(trajectory: Trajectory, args: Arguments, world: World): Promise<Sums | undefined> {
  const { index, count } = args.shard ?? { index: 1, count: 1 };
  const progress = world.rank === 0 ? await showProgress("frames") : undefined;
  const own = await accumulate(trajectory, chosenCorrelation(args), {
    ...optionsOf(args),
    shard: { index: (index - 1) * world.size + world.rank + 1, count: count * world.size },
    memory: args.memory ?? defaultMemory() / world.size,
    cores: world.size > 1 ? 1 : defaultThreads(),
    onProgress: progress?.update,
  }).finally(progress?.stop);
  if (world.size === 1) return own;
  const shares = world.gather(Buffer.from(dataJson(own)));
  if (world.rank > 0) return undefined;
  return shares.map((bytes) => unpackData(JSON.parse(Buffer.from(bytes).toString())) as Sums).reduce(mergeSums);
}

async function publish(table: Table, output: TableOutput): Promise<void> {
  await writeTable(table, output);
  for (const line of diffusionReport(table)) tell(line);
}

async function runWhole(args: Arguments, world: World): Promise<void> {
  const correlation = chosenCorrelation(args);
  const named =
    args.input === undefined || args.input === "-" ? undefined : withExtension(args.input, `.${correlation.name}`);
  const output = { path: args.output ?? named, openmdLayout: args.input !== undefined };
  const options = optionsOf(args);
  if (world.rank === 0) await claimTableOutput(output);
  const sums = await sumOverRanks(await open(args, world), args, world);
  if (sums) await publish(await finish(sums, correlation, options), output);
}

async function runShard(args: Arguments, shard: NonNullable<Arguments["shard"]>, world: World): Promise<void> {
  const options = jobOf(args);
  if (world.rank === 0) await claimPartialOutput(args);
  const trajectory = fingerprinted(await open(args, world));
  const state = await sumOverRanks(trajectory, args, world);
  if (state)
    await writePartial(args.output, { command: COMMAND, shard, input: trajectory.fingerprint(), options, state });
}

async function runMerge(args: Arguments): Promise<void> {
  await claimTableOutput({ path: args.output });
  const partials = await openPartials(args, COMMAND);
  const job = partials[0].options as {
    correlation: string;
    sele1: string;
    order: number;
    [flag: string]: string | number;
  };
  const flags = ["sele1", "order", "step", "from", "to", "max-lag", "timestep"];
  const contrary =
    CORRELATIONS.find(({ name }) => args[name] && name !== job.correlation)?.name ??
    flags.find((flag) => args[flag] !== undefined && args[flag] !== job[flag]);
  if (contrary) {
    throw new UsageError(
      `the shards were not run with this --${contrary}`,
      "Leave it out: --merge takes it from them.",
    );
  }
  const sums = partials.map(({ state }) => state as Sums).reduce(mergeSums);
  const options = { ...optionsOf(args), selection: job.sele1, order: job.order };
  await publish(await finish(sums, findCorrelation(job.correlation), options), { path: args.output });
}

export async function runCommand(args: Arguments, world: World): Promise<void> {
  if (!args.merge) chosenCorrelation(args);
  inputPaths(args);
  await requireAgreement(world, "options or trajectories", () => describeJob(args));
  warnIfCrowded(args.threads);
  if (args.shard) await runShard(args, args.shard, world);
  else if (!args.merge) await runWhole(args, world);
  else if (world.rank === 0) await runMerge(args);
}
