import { basename } from "node:path";
import { textOption } from "@simpipe/cli";
import { withExtension } from "@simpipe/io";
import type { Argv } from "yargs";
import { startMinimization } from "../minimization.ts";
import { runAndWrite, runOptions } from "./run.ts";

export function minimizeCommand(parser: Argv): Argv {
  return parser.command(
    "minimize <input>",
    "Find the nearest minimum of a molecular system's energy",
    (command) =>
      command
        .positional("input", { type: "string", demandOption: true, describe: "A molecular input, or a dump" })
        .nargs("input", 1)
        .options({
          ...runOptions,
          method: textOption("SD, CG or BFGS [default: the input's minimizer.method, or BFGS]"),
          output: { ...runOptions.output, describe: "Write the result here: .omd for an input that is ready to run" },
          steps: { ...runOptions.steps, describe: "Take at most this many iterations" },
          precision: { ...runOptions.precision, describe: "Of pair arithmetic [default: double]" },
        })
        .example("$0 minimize rough.omd -o relaxed.omd", "Relieve overlaps before a run")
        .example(
          "$0 minimize cluster.omd --method CG --set minimizer.maxIterations=5000",
          "Choose the method and limit",
        ),
    ({ method, steps, ...args }) => {
      const flags = [method && `minimizer.method=${method}`, steps !== undefined && `minimizer.maxIterations=${steps}`];
      const output =
        args.output ?? (process.stdout.isTTY ? withExtension(basename(args.input), ".min.omd") : undefined);
      return runAndWrite(
        {
          ...args,
          output,
          set: [...(args.set ?? []), ...flags.filter((flag) => flag !== false && flag !== undefined)],
        },
        startMinimization,
      );
    },
  );
}
