import { basename } from "node:path";
import { withFlags } from "@simpipe/cli";
import { option } from "@simpipe/core";
import { extensionOf, stdoutIsTerminal, withExtension } from "@simpipe/io";
import type { Argv } from "yargs";
import { COMPANION_OPTIONS } from "../companions.ts";
import { type RunArguments, runAndWrite, runOptions } from "./run.ts";

const { output, set, steps, threads, precision, backend, encoding, force } = runOptions;

const options = {
  output: { ...output, describe: "Write the result here: .omd for an input that is ready to run" },
  method: option.text("SD, CG or BFGS [default: the input's minimizer.method, or BFGS]"),
  steps: { ...steps, describe: "Take at most this many iterations" },
  precision: { ...precision, describe: "Of pair arithmetic [default: double]" },
  set,
  ...COMPANION_OPTIONS,
  threads,
  backend,
  encoding,
  force,
} as const;

/** --method and --steps stand for keywords of the input. */
function minimize({ method, steps: iterations, ...args }: RunArguments & { readonly method?: string }): Promise<void> {
  const keywords = [...(args.set ?? [])];
  if (method !== undefined) keywords.push(`minimizer.method=${method}`);
  if (iterations !== undefined) keywords.push(`minimizer.maxIterations=${iterations}`);
  const extension = extensionOf(args.input) === ".mdp" ? ".min.gro" : ".min.omd";
  const fallback = stdoutIsTerminal() ? withExtension(basename(args.input), extension) : undefined;
  return runAndWrite({ ...args, output: args.output ?? fallback, set: keywords, minimize: true });
}

export function minimizeCommand(parser: Argv): Argv {
  return parser.command(
    "minimize <input>",
    "Find the nearest minimum of a molecular system's energy",
    (command) =>
      withFlags(command, options)
        .positional("input", { type: "string", demandOption: true, describe: "A molecular input, or a dump" })
        .example("$0 minimize rough.omd -o relaxed.omd", "Relieve overlaps before a run")
        .example("$0 minimize cluster.omd --method CG --steps 5000", "Choose the method and the limit"),
    (args) => minimize(args),
  );
}
