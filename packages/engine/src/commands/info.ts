import { inputPaths, type TrajectoryArguments, withFlags } from "@simpipe/cli";
import { option } from "@simpipe/core";
import { FORMATS, openSource, READ_OPTIONS, readTrajectory, stdoutSink } from "@simpipe/io";
import type { Argv } from "yargs";

async function info(args: TrajectoryArguments & { readonly json?: boolean }): Promise<void> {
  const [{ surveyOf }, { surveyText }] = await Promise.all([import("../info/survey.ts"), import("../info/text.ts")]);
  for (const [index, path] of inputPaths(args).entries()) {
    const source = await openSource(path);
    const survey = await surveyOf(await readTrajectory(source, args));
    const format = FORMATS.find((each) => each.recognises?.(source.head));
    await stdoutSink().write(
      args.json
        ? `${JSON.stringify({ file: source.name, format: format?.name, ...survey })}\n`
        : `${index ? "\n" : ""}${surveyText(source.name, format?.summary ?? "", survey)}`,
    );
  }
}

export function infoCommand(parser: Argv): Argv {
  return parser.command(
    "info [files..]",
    "Say what a trajectory holds, and what can be selected",
    (command) =>
      withFlags(command, { json: option.boolean("A line of JSON for each file"), ...READ_OPTIONS })
        .positional("files", { type: "string", describe: "Trajectories [default: stdin]" })
        .example("$0 info water.ndjson", "Frames, box, columns and names")
        .example("$0 info run.dcd --topology run.psf", "With the names from another file"),
    (args) => info(args),
  );
}
