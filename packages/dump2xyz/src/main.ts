import {
  type Given,
  inputPaths,
  openInput,
  runProgram,
  showProgress,
  trajectoryOptions,
  withFlags,
} from "@simpipe/cli";
import { option } from "@simpipe/core";
import { claimOutput, formatByName, reopenerFor, SITE_FORMATS, withExtension } from "@simpipe/io";
import { visitors } from "./visitors/index.ts";
import { writeSiteFile } from "./write.ts";

const flags = {
  output: option.text("Write here, in the format of its extension [default: XYZ on stdout]", { aliases: ["o"] }),
  ...trajectoryOptions,
  step: { ...trajectoryOptions.step, aliases: ["n", "frame"] },
} as const;

async function convert(args: Given<typeof flags>): Promise<void> {
  const { input } = args;
  const openmdLayout = input !== undefined && input !== "-" && args.output === undefined;
  const output = openmdLayout ? withExtension(input, ".xyz") : args.output;
  // A bad name is refused before the input is waited for.
  const { name: format } = formatByName(SITE_FORMATS, output);
  const paths = inputPaths(args);
  await claimOutput(output, { kind: "export", format });
  const reopen = reopenerFor(paths, () => openInput({ ...args, output }));
  const trajectory = await openInput({ ...args, output });
  const progress = await showProgress("frames");
  const options = { ...args, output, openmdLayout, reopen, onProgress: progress.update };
  await writeSiteFile(trajectory, options).finally(progress.stop);
}

void runProgram("dump2xyz", (parser) =>
  parser.command(
    "$0 [files..]",
    "Convert a trajectory for molecular viewers",
    (command) => {
      const formats = SITE_FORMATS.map(({ extensions, summary }) => `  ${extensions.join(" ").padEnd(24)}${summary}`);
      for (const { flags = {} } of visitors()) withFlags(command, flags, "Sites and columns:");
      return withFlags(command, flags)
        .positional("files", { type: "string", describe: "Trajectories [default: stdin]" })
        .example("$0 water.ndjson -m > water.xyz", "Extended XYZ, wrapped into the box")
        .example("$0 lipid.dump -w -n 10 -o lipid.pdb", "Every tenth frame, without the water")
        .example("$0 -i run.dump", "run.xyz, as OpenMD's Dump2XYZ writes it")
        .epilogue(`Formats:\n${formats.join("\n")}`);
    },
    (args) => convert(args),
  ),
);
