import {
  type Arguments,
  declareFlags,
  explainAnalysis,
  frameFamily,
  isTaskWorker,
  runAnalyses,
} from "@simpipe/analysis";
import { runProgram } from "@simpipe/cli";
import { leaveToRankZero } from "@simpipe/compute";
import type { Argv } from "yargs";
import { REFUSED_FLAGS, refuseAbsentPhysics } from "./refused.ts";
import { registry } from "./registry.ts";

function define(parser: Argv): Argv {
  const summary = "Structure, averaged over the frames of a trajectory";
  const family = frameFamily(registry);
  return parser
    .command(
      "$0 [files..]",
      summary,
      (command) => declareFlags(command, family).options(REFUSED_FLAGS),
      (args) => {
        refuseAbsentPhysics(args);
        return runAnalyses(family, args as Arguments);
      },
    )
    .example("$0 water.ndjson --gofr --sele1 'O*' -o gofr.png", "Plot the oxygen-oxygen g(r)")
    .example("simpipe run water.omd | $0 --gofr --hbond -o water.csv", "Two analyses in one pass")
    .example("$0 -i lipid.dump --scd --molname DMPC --begin 4 --end 17", "Write lipid.scd, as OpenMD does");
}

/** The `staticprops` command on this process's arguments, with every analysis that has been registered. */
export async function runStaticprops(): Promise<void> {
  // A worker imports a program for its analysis alone.
  if (!isTaskWorker())
    await runProgram(registry.command, define, leaveToRankZero, (name) => explainAnalysis(frameFamily(registry), name));
}
