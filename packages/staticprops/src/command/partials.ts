// --shard and --merge.
import { openPartials, type ShardArguments } from "@simpipe/cli";
import { type DataObject, UsageError } from "@simpipe/core";
import { type Shard, writePartial } from "@simpipe/io";
import type { Gathered } from "../run/pass.ts";
import { mergeShares, type Requests, resolveRequests } from "../run/plan.ts";

const COMMAND = "staticprops";

/** `--gofr` is true, and `--gofr --nrbins` has its value. */
function flagValues(requests: Requests): DataObject {
  const entries = Object.entries(requests).flatMap(([name, values]) => [
    [`--${name}`, true],
    ...Object.entries(values).map(([flag, value]) => [`--${name} --${flag}`, value]),
  ]);
  return Object.fromEntries(entries);
}

/** `requests` are resolved, and `input` is the trajectory's fingerprint. */
export function writeShard(
  args: ShardArguments,
  shard: Shard,
  input: string,
  requests: Requests,
  gathered: Gathered,
): Promise<void> {
  const options = { ...flagValues(requests), "--blocks": gathered.plan.blocks };
  return writePartial(args.output, { command: COMMAND, shard, input, options, state: gathered });
}

/** The shards say what was computed. Analyses and settings that are `given` again must agree with them. */
export async function mergeShards(
  args: ShardArguments,
  given: Requests,
  blocks: number | undefined,
): Promise<Gathered> {
  const partials = await openPartials(args, COMMAND);
  const [spelt, resolved] = [given, resolveRequests(given)].map(
    (each): DataObject => ({ ...flagValues(each), "--blocks": blocks }),
  );
  const differing = Object.keys(resolved).find(
    (flag) => spelt[flag] !== undefined && resolved[flag] !== partials[0].options[flag],
  );
  if (differing) {
    throw new UsageError(`the shards were not made with this ${differing}`, "Leave it out, or run the shards again.");
  }
  const shares = partials.map(({ state }) => state as Gathered);
  const { plan } = shares[0];
  const tallies = shares.map((share) => share.tallies);
  return { plan, tallies: mergeShares(plan, tallies) };
}
