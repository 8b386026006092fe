import { basename } from "node:path";
import { textOption } from "@simpipe/cli";
import { type Header, UsageError } from "@simpipe/core";
import { extensionOf, type Keyword, type OpenMdSettings, withExtension } from "@simpipe/io";
import type { Argv } from "yargs";
import { MODELS } from "../models/index.ts";
import { type Run, type RunOptions, startRun } from "../run.ts";
import { runAndWrite, runOptions } from "./run.ts";

/** Without the switch that asks for minimization, so that running the result gives dynamics. */
function readyToRun(header: Header): Header {
  const { system } = header.settings as unknown as OpenMdSettings;
  const isKept = ({ key }: Keyword): boolean => !/^(use)?minimizer$/i.test(key);
  const keywords = system.metadata.keywords.filter(isKept);
  const blocks = system.metadata.blocks
    .map((block) => ({ ...block, keywords: block.keywords.filter(isKept) }))
    .filter((block) => block.keywords.length > 0);
  const settings = { ...header.settings, system: { ...system, metadata: { ...system.metadata, keywords, blocks } } };
  return { ...header, settings: settings as unknown as Header["settings"] };
}

/** Like `startRun`, but minimizes the energy of a molecular input or dump, by default in double precision. */
export async function startMinimization(input: string, options: RunOptions = {}): Promise<Run> {
  const other = MODELS.find(({ name, extensions }) => name !== "md" && extensions.includes(extensionOf(input)));
  if (other)
    throw new UsageError(`the ${other.name} model has no minimizer`, "Give a molecular input, such as an .omd.");
  const switchedOn = { key: "minimizer.useMinimizer", text: "true", place: { file: "simpipe minimize" } };
  const overrides = [...(options.overrides ?? []), switchedOn];
  const run = await startRun(input, { ...options, overrides, precision: options.precision ?? "double" });
  return { ...run, header: readyToRun(run.header) };
}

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
