import { openInput, runProgram, showProgress, type TrajectoryArguments } from "@simpipe/cli";
import type { GivenOptions } from "../options.ts";
import { gather } from "../run/pass.ts";
import { resolveRequests } from "../run/plan.ts";
import { tableOf } from "../run/tables.ts";
import { DEFAULT_BLOCKS, declareFlags, requestsOf } from "./flags.ts";
import { checkOutput, outputPaths, writeOutput } from "./outputs.ts";

interface Arguments extends TrajectoryArguments {
  readonly threads?: number;
  readonly errors?: boolean;
  readonly blocks?: number;
}

async function execute(args: Arguments): Promise<void> {
  const requests = resolveRequests(requestsOf(args as GivenOptions));
  const names = Object.keys(requests);
  const paths = outputPaths(names, args);
  for (const [k, name] of names.entries()) checkOutput(name, paths[k], args);
  const trajectory = await openInput(args);
  const progress = await showProgress("frames");
  const blocks = args.blocks ?? (args.errors ? DEFAULT_BLOCKS : undefined);
  const { plan, tallies } = await gather(trajectory, requests, {
    threads: args.threads,
    blocks,
    onFrame: progress.update,
  }).finally(progress.stop);
  for (const [k, job] of plan.jobs.entries()) await writeOutput(await tableOf(job, tallies[k], plan), paths[k], args);
}

/** The `staticprops` command on this process's arguments, with every analysis that has been registered. */
export function runStaticprops(): Promise<void> {
  return runProgram("staticprops", (parser) =>
    parser
      .command("$0 [files..]", "Structure, averaged over the frames of a trajectory", declareFlags, (args) =>
        execute(args as Arguments),
      )
      .example("$0 water.ndjson --gofr --sele1 'O*' -o gofr.png", "Plot the oxygen-oxygen g(r)")
      .example("simpipe run water.omd | $0 --gofr --hbond --errors -o water.csv", "Two analyses in one pass")
      .example("$0 -i lipid.dump --scd --molname DMPC --begin 4 --end 17", "Write lipid.scd, as OpenMD does"),
  );
}
