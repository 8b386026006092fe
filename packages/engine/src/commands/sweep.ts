import { withFlags } from "@simpipe/cli";
import { LIMITS, option } from "@simpipe/core";
import type { Argv } from "yargs";
import { COMPANION_OPTIONS } from "../companions.ts";
import { runOptions } from "./run.ts";

const { steps, precision, backend, encoding, plugin } = runOptions;

const options = {
  set: { ...runOptions.set, describe: "Values of a keyword: key=a,b,c or key=FIRST:LAST:STEP" },
  seeds: option.text("Repeat each point with the seeds 1 to N, or with those of a list or a range"),
  output: option.text("Write the table here: .csv, .tsv, .json or .ndjson [default: CSV on stdout]", {
    aliases: ["o"],
  }),
  dir: option.text("Keep the runs in this folder [default: the input's name with .sweep]"),
  jobs: option.number("Runs side by side [default: cores / threads]", {
    bounds: { whole: true, min: 1, max: 1024 },
    aliases: ["j"],
  }),
  threads: option.number("Of each run [default: 1]", { bounds: { whole: true, min: 1, max: LIMITS.threads } }),
  "allow-idle": runOptions["allow-idle"],
  ...COMPANION_OPTIONS,
  steps,
  precision,
  backend,
  encoding,
  plugin,
  "discard-dumps": option.boolean("Delete each dump when its run has finished"),
  gather: option.boolean("Run nothing: write the table as it stands", { conflicts: ["task", "slurm"] }),
  slurm: option.boolean("Run nothing: print a Slurm array script", { conflicts: ["task"] }),
  task: option.number("Do only this run, counted from 0, and write no table", { bounds: { whole: true, min: 0 } }),
  tasks: option.number("With --task K, do the runs K, K + N, K + 2N and so on", {
    bounds: { whole: true, min: 1 },
    needs: "task",
  }),
} as const;

export function sweepCommand(parser: Argv): Argv {
  return parser.command(
    "sweep <input>",
    "Run a grid of values and seeds, and tabulate the results",
    (command) =>
      withFlags(command, options)
        .positional("input", { type: "string", demandOption: true, describe: "An input file of any model, or a dump" })
        .example("$0 sweep actin.ini --set P_XLINK=0.5,0.7,0.9 --seeds 3 -o sweep.csv", "Nine runs, side by side")
        .example("$0 sweep water.omd --set targetTemp=280:360:20 --slurm | sbatch", "Five runs, as a Slurm array")
        .epilogue("Run it again to go on: finished runs are skipped, and interrupted ones continue."),
    async (args) => (await import("../sweep/command.ts")).sweep(args),
  );
}
