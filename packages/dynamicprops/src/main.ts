import { runProgram, withFlags } from "@simpipe/cli";
import { leaveToRankZero, withWorld } from "@simpipe/compute";
import { COMMAND, runCommand } from "./command.ts";
import { correlationFlags, flags } from "./flags.ts";

void runProgram(
  COMMAND,
  (parser) =>
    parser.command(
      "$0 [files..]",
      "Time correlations of a trajectory, from files or a pipe",
      (command) =>
        withFlags(withFlags(command, correlationFlags, "Correlations:"), flags)
          .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
          .example("$0 water.ndjson --rcorr --sele1 SPCE_RB_0", "The diffusion constant of water")
          .example("simpipe run water.omd | $0 --spectrum -o s.png", "Simulate and plot in one pipe")
          .example("$0 melt.lammpstrj --rcorr --memory 256M", "A LAMMPS dump larger than memory")
          .example("$0 run.ndjson --vcorr --shard 2/8 -o 2.partial", "One job of an array")
          .example("$0 --merge *.partial -o vcorr.csv", "Join the array's results"),
      (args) => withWorld((world) => runCommand(args, world)),
    ),
  leaveToRankZero,
);
