// The correlations, as the analysis runner sees them.
import {
  type Arguments,
  type Family,
  type GivenOptions,
  givenTo,
  type Pass,
  resolveOptions,
  unlikeShards,
  warnOfIdleFlags,
} from "@simpipe/analysis";
import { type Given, inputPaths, WITHOUT_ROWS } from "@simpipe/cli";
import { type DataObject, UsageError } from "@simpipe/core";
import { defaultThreads } from "@simpipe/host";
import { openTrajectory } from "@simpipe/io";
import {
  accumulate,
  type CorrelateOptions,
  DEFAULT_SELECTION,
  defaultMemory,
  findCorrelation,
  finish,
} from "./correlate.ts";
import type { Correlation } from "./correlation.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import { DEFAULT_ORDER } from "./correlations/lcorr.ts";
import { flags } from "./flags.ts";
import { diffusionReport } from "./report.ts";
import { mergeSums, type Sums } from "./sums.ts";

function optionsOf(args: Arguments & Given<typeof flags>): CorrelateOptions {
  const { sele1: selection = args.sele2, sele2 = selection, memory, threads, step, from, to, errors } = args;
  if (sele2 !== selection) {
    const problem = "--sele2 differs from --sele1, but each object is correlated with itself";
    throw new UsageError(problem, "Leave --sele2 out.");
  }
  return {
    selection,
    memory,
    threads,
    step,
    from,
    to,
    errors,
    maxLag: args["max-lag"],
    blockFrames: args["block-frames"],
  };
}

/** The correlation's own options, without those that only change its table. */
function summingOptions({ tableOptions = [] }: Correlation, own: GivenOptions): GivenOptions {
  return Object.fromEntries(Object.entries(own).filter(([name]) => !tableOptions.includes(name)));
}

function correlationPass(correlation: Correlation, given: GivenOptions, args: Arguments): Pass<Sums> {
  const own = resolveOptions(correlation, given);
  const options = { ...optionsOf(args), own };
  const { selection: sele1 = DEFAULT_SELECTION, step = 1, from, to, maxLag } = options;
  // Version 1 of partial results records an order for every correlation.
  const settings: DataObject = { correlation: correlation.name, sele1, order: DEFAULT_ORDER, step, from, to };
  return {
    analyses: [correlation],
    settings: { ...settings, "max-lag": maxLag, timestep: args.timestep, ...summingOptions(correlation, own) },
    // Ranks divide the shard's objects among them.
    gather: (trajectory, { shard, rank, ranks, onFrame }) =>
      accumulate(trajectory, correlation, {
        ...options,
        shard: { index: (shard.index - 1) * ranks + rank + 1, count: shard.count * ranks },
        memory: options.memory ?? defaultMemory() / ranks,
        cores: ranks > 1 ? 1 : defaultThreads(),
        onProgress: onFrame,
      }),
    merge: (shares) => shares.reduce(mergeSums),
    table: (sums) => finish(sums, correlation, options),
  };
}

export const correlations: Family<Sums> = {
  command: "dynamicprops",
  kind: "correlation",
  analyses: () => CORRELATIONS,
  options: flags,
  // The range is applied later, since --step counts only the evenly spaced frames.
  open: (args) => openTrajectory(inputPaths(args), { ...args, ...WITHOUT_ROWS, needsPositions: !args.vcorr }),
  plan(requests, args) {
    const names = Object.keys(requests);
    if (names.length === 1) return correlationPass(findCorrelation(names[0]), requests[names[0]], args);
    const problem = `${names.map((name) => `--${name}`).join(", ")} make different tables`;
    throw new UsageError(problem, "Run one at a time; tee can feed both from one pipe.");
  },
  planOf({ options: stored }, requests, args) {
    const correlation = findCorrelation(String(stored.correlation));
    if (Object.keys(requests).length === 0) warnOfIdleFlags(CORRELATIONS, [correlation], args);
    const given = givenTo(correlation, args);
    const merged = { ...args, ...stored } as Arguments;
    const asked: DataObject = correlationPass(correlation, given, args).settings;
    const contrary =
      Object.keys(requests).find((name) => name !== correlation.name) ??
      Object.keys(asked).find((flag) => args[flag] !== undefined && asked[flag] !== stored[flag]);
    if (contrary) throw unlikeShards(`--${contrary}`);
    return correlationPass(correlation, givenTo(correlation, merged), { ...merged, sele2: undefined });
  },
  report: diffusionReport,
};
