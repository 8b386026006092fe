import { inputPaths, type TrajectoryArguments } from "@simpipe/cli";
import { option, parsedOption, UsageError } from "@simpipe/core";
import { AS_RESULT, claimOutput, extensionOf, sampleOf } from "@simpipe/io";
import type { Shard } from "../partial/partial.ts";

export const WHOLE_JOB: Shard = { index: 1, count: 1 };
const MOST_SHARDS = 100_000;

function parseShard(text: string): Shard | undefined {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  return index >= 1 && index <= count && count <= MOST_SHARDS ? { index, count } : undefined;
}

/** The flags of an analysis that can be spread over the jobs of an array. */
export const shardOptions = {
  shard: parsedOption(
    "k/n: do share k (from 1) of n, and write a partial result",
    `k/n, with k from 1 to n and n at most ${MOST_SHARDS}`,
    parseShard,
  ),
  merge: option.boolean("The files are partial results: join them into the table", { conflicts: ["shard"] }),
} as const;

export interface ShardArguments extends TrajectoryArguments {
  readonly shard?: Shard;
  readonly merge?: boolean;
}

/** Call it before the work: a shard writes no table, whatever its file is called. */
export async function claimPartialOutput({ output }: ShardArguments): Promise<void> {
  if (output === undefined || ![".csv", ".tsv", ".png", ".svg"].includes(extensionOf(output))) {
    await claimOutput(output, AS_RESULT);
    return;
  }
  throw new UsageError(
    `--shard writes a partial result, not ${output}`,
    "Give -o a name such as 1.partial, and this one to --merge.",
  );
}

/** What all MPI ranks of an analysis must share: the flags, and how each file starts. Each may have its own copy. */
export function describeJob(args: ShardArguments): string {
  const paths = inputPaths(args);
  const named = new Set<unknown>([...paths, args.output, args.topology]);
  const flags = Object.entries(args).filter(
    ([name, value]) => !["_", "files", "threads"].includes(name) && !named.has(value),
  );
  return JSON.stringify([flags, paths.map((path) => (path === "-" ? path : sampleOf(path)))]);
}
