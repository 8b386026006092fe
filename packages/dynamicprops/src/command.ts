import { type Arguments, declareFlags, explainAnalysis, isTaskWorker, runAnalyses } from "@simpipe/analysis";
import { runProgram } from "@simpipe/cli";
import { leaveToRankZero } from "@simpipe/compute";
import type { Argv } from "yargs";
import { correlations } from "./family.ts";
import { refuseSpectroscopy } from "./refused.ts";

/** With --merge, -i only names a partial result: the table goes where it would without it. */
function run(args: Arguments): Promise<void> {
  refuseSpectroscopy(args);
  if (!args.merge || args.input === undefined) return runAnalyses(correlations, args);
  return runAnalyses(correlations, { ...args, input: undefined, files: [args.input, args.files ?? []].flat() });
}

function define(parser: Argv): Argv {
  const summary = "Time correlations of a trajectory, from files or a pipe";
  return parser
    .command(
      "$0 [files..]",
      summary,
      (command) => declareFlags(command, correlations),
      (args) => run(args as Arguments),
    )
    .example("$0 water.ndjson --rcorr --sele1 SPCE_RB_0", "The diffusion constant of water")
    .example("simpipe run water.omd | $0 --spectrum -o s.png", "Simulate and plot in one pipe")
    .example("$0 melt.lammpstrj --rcorr --memory 256M", "A LAMMPS dump larger than memory")
    .example("$0 run.ndjson --vcorr --shard 2/8 -o 2.partial", "One job of an array")
    .example("$0 --merge *.partial -o vcorr.csv", "Join the array's results");
}

/** The `dynamicprops` command on this process's arguments, with every correlation that has been registered. */
export async function runDynamicprops(): Promise<void> {
  // A worker imports a program for its correlation alone.
  if (isTaskWorker()) return;
  await runProgram(correlations.command, define, leaveToRankZero, (name) => explainAnalysis(correlations, name));
}
