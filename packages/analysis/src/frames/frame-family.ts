import { openInput } from "@simpipe/cli";
import { option } from "@simpipe/core";
import { warnOfIdleFlags } from "../command/flags.ts";
import type { Arguments, Family } from "../family.ts";
import { unlikeShards } from "../requests.ts";
import { flagValues, framePass, type Gathered } from "./pass.ts";
import type { AnalysisRegistry } from "./registry.ts";
import { meansReport } from "./tables.ts";

const DEFAULT_BLOCKS = 5;
const BLOCKS_HELP = `--errors from this many blocks of frames, or up to twice as many [default: ${DEFAULT_BLOCKS}]`;

function blocksOf({ blocks, errors }: Arguments): number | undefined {
  return (blocks as number | undefined) ?? (errors ? DEFAULT_BLOCKS : undefined);
}

/** A command made of the analyses in `registry`. */
export function frameFamily(registry: AnalysisRegistry): Family<Gathered> {
  return {
    command: registry.command,
    kind: "analysis",
    analyses: () => registry.list(),
    options: { blocks: option.number(BLOCKS_HELP, { bounds: { whole: true, min: 2, max: 1000 } }) },
    open: (args) => openInput(args),
    plan: (requests, args) => framePass(registry, requests, { threads: args.threads, blocks: blocksOf(args) }),
    planOf({ options, state }, requests, args) {
      if (Object.keys(requests).length === 0) warnOfIdleFlags(registry.list(), [], args);
      const spelt = flagValues(requests, blocksOf(args));
      const { settings } = framePass(registry, requests, { blocks: blocksOf(args) });
      const differing = Object.keys(settings).find(
        (flag) => spelt[flag] !== undefined && settings[flag] !== options[flag],
      );
      if (differing) throw unlikeShards(differing);
      const { jobs } = (state as Gathered).plan;
      return framePass(registry, Object.fromEntries(jobs.map(({ name }) => [name, {}])), {});
    },
    report: meansReport,
  };
}
