// The correlations, as the analysis runner sees them.
import {
  type Arguments,
  type Family,
  type GivenOptions,
  givenTo,
  type Pass,
  resolveOptions,
  selectionWithCutoff,
  unlikeShards,
  warnOfIdleFlags,
} from "@simpipe/analysis";
import { type Given, inputPaths, WITHOUT_ROWS } from "@simpipe/cli";
import { type DataObject, UsageError } from "@simpipe/core";
import { openTrajectory } from "@simpipe/io";
import { findCorrelation, finish } from "./correlate.ts";
import type { Correlation } from "./correlation.ts";
import { DEFAULT_ORDER } from "./correlations/rotation.ts";
import { flags } from "./flags.ts";
import { accumulate, type CorrelateOptions, DEFAULT_SELECTION, defaultMemory } from "./pass/accumulate.ts";
import { SPECTROSCOPY_FLAGS } from "./refused.ts";
import { registry } from "./registry.ts";
import { resultsReport } from "./report.ts";
import { mergeSums, type Sums } from "./sums/sums.ts";

function optionsOf({ readsSele2 }: Correlation, args: Arguments & Given<typeof flags>): CorrelateOptions {
  const [sele1, sele2] = [args.sele1, args.sele2].map((text) => text && selectionWithCutoff(text, args.rcut));
  const selection = sele1 ?? (readsSele2 ? undefined : sele2);
  const { memory, threads, errors } = args;
  const { step, from, to, tcorr, tsep, nstart, selectionMode } = args;
  return {
    selection,
    sele2: sele2 === selection && !readsSele2 ? undefined : sele2,
    selectionMode: selectionMode === "restart" ? selectionMode : undefined,
    memory,
    threads,
    step,
    from,
    to,
    tcorr,
    tsep,
    nstart,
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
  const options = { ...optionsOf(correlation, args), own };
  const { selection: sele1 = DEFAULT_SELECTION, step = 1, from, to, maxLag } = options;
  const { sele2, tcorr, tsep, nstart, selectionMode } = options;
  // Version 1 of partial results records an order for every correlation.
  const settings: DataObject = { correlation: correlation.name, sele1, order: DEFAULT_ORDER, step, from, to };
  const lags = { "max-lag": maxLag, tcorr, tsep, nstart, timestep: args.timestep };
  // Sums in bins are kept by group only if error bars are asked for.
  const errors = "nzbins" in own || "sele3" in own ? options.errors || undefined : undefined;
  return {
    analyses: [correlation],
    settings: { ...settings, ...lags, sele2, selectionMode, errors, ...summingOptions(correlation, own) },
    // Ranks divide the shard's objects among them.
    gather: (trajectory, { shard, rank, ranks, onFrame }) =>
      accumulate(trajectory, correlation, {
        ...options,
        shard: { index: (shard.index - 1) * ranks + rank + 1, count: shard.count * ranks },
        memory: options.memory ?? defaultMemory() / ranks,
        threads: options.threads ?? (ranks > 1 ? 1 : undefined),
        onProgress: onFrame,
      }),
    merge: (shares) => shares.reduce(mergeSums),
    table: (sums) => finish(sums, correlation, options),
  };
}

export const correlations: Family<Sums> = {
  command: registry.command,
  kind: "correlation",
  analyses: () => registry.list(),
  options: { ...flags, ...SPECTROSCOPY_FLAGS },
  open(args) {
    const needsPositions = !args.vcorr || args["from-positions"] === true;
    // The range is applied later, since --step counts only the evenly spaced frames.
    return openTrajectory(inputPaths(args), { ...args, ...WITHOUT_ROWS, needsPositions });
  },
  plan(requests, args) {
    const names = Object.keys(requests);
    if (names.length === 1) return correlationPass(findCorrelation(names[0]), requests[names[0]], args);
    const problem = `${names.map((name) => `--${name}`).join(", ")} make different tables`;
    throw new UsageError(problem, "Run one at a time; tee can feed both from one pipe.");
  },
  planOf({ options: stored }, requests, args) {
    const correlation = findCorrelation(String(stored.correlation));
    if (Object.keys(requests).length === 0) warnOfIdleFlags(registry.list(), [correlation], args);
    const given = givenTo(correlation, args);
    const merged = { ...args, ...stored } as Arguments;
    const asked: DataObject = correlationPass(correlation, given, args).settings;
    const contrary =
      Object.keys(requests).find((name) => name !== correlation.name) ??
      Object.keys(asked).find((flag) => args[flag] !== undefined && asked[flag] !== stored[flag]);
    if (contrary) throw unlikeShards(`--${contrary}`);
    return correlationPass(correlation, givenTo(correlation, merged), merged);
  },
  report: resultsReport,
};
