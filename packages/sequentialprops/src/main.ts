import { type Arguments, declareFlags, explainAnalysis, frameFamily, runAnalyses } from "@simpipe/analysis";
import { runProgram } from "@simpipe/cli";
import { leaveToRankZero } from "@simpipe/compute";
import { UsageError } from "@simpipe/core";
import type { Argv } from "yargs";
import { registry } from "./registry.ts";

function define(parser: Argv): Argv {
  const summary = "A row for each frame of a trajectory, written as the frame arrives";
  // A row is one frame, so there are no blocks of frames to choose.
  const family = { ...frameFamily(registry), options: {} };
  return parser
    .command(
      "$0 [files..]",
      summary,
      (command) => declareFlags(command, family),
      (args) => {
        if (args.errors)
          throw new UsageError(
            "a single frame has no error bar",
            "Leave --errors out; the means on stderr have theirs.",
          );
        return runAnalyses(family, args as Arguments);
      },
    )
    .example("simpipe run gold.omd | $0 --mean --quantity q6 --rcut 3.4", "Watch a crystal melt")
    .example("$0 run.pdb --rmsd --gyration --sele1 'name CA' -o run.csv", "Two analyses in one pass")
    .example("$0 -i salt.dump --com --sele1 'select Na+'", "Write salt.com, as OpenMD does");
}

void runProgram(registry.command, define, leaveToRankZero, (name) => explainAnalysis(frameFamily(registry), name));
