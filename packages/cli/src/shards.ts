import { quote, UsageError } from "@simpipe/core";
import { extensionOf, readPartials, type Shard, type StoredPartial } from "@simpipe/io";
import { inputPaths, parsedOption, refuseOverwritingInput, type TrajectoryArguments } from "./options.ts";

const MOST_SHARDS = 100_000;

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new Error(`--shard must be k/n, with k from 1 to n and n at most ${MOST_SHARDS}, not ${quote(text)}`);
}

/** The flags of an analysis that can be spread over the jobs of an array. */
export const shardOptions = {
  shard: parsedOption("k/n: do share k (from 1) of n, and write a partial result", parseShard),
  merge: { type: "boolean", conflicts: "shard", describe: "The files are partial results: join them into the table" },
} as const;

export interface ShardArguments extends TrajectoryArguments {
  readonly shard?: Shard;
  readonly merge?: boolean;
}

/** Call it before the work: a shard writes no table, whatever its file is called. */
export function checkPartialOutput({ output }: ShardArguments): void {
  if (output === undefined || ![".csv", ".tsv", ".png", ".svg"].includes(extensionOf(output))) return;
  throw new UsageError(
    `--shard writes a partial result, not ${output}`,
    "Give -o a name such as 1.partial, and this one to --merge.",
  );
}

/** What `--merge` names, in order of shard: all the shards of one job of `command`. */
export function openPartials(args: ShardArguments, command: string): Promise<StoredPartial[]> {
  const paths = inputPaths(args);
  refuseOverwritingInput(args.output, paths);
  return readPartials(paths, command);
}
