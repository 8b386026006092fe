import { type Given, inputPaths, tell, withFlags } from "@simpipe/cli";
import { option, parseNumber } from "@simpipe/core";
import { claimTableOutput, writeTable } from "@simpipe/tables";
import type { Argv } from "yargs";
import { statsOptions } from "./stats.ts";

const options = {
  output: statsOptions.output,
  property: option.choice(
    "What to give [default: by the flux, and by whether the density jumps]",
    ["thermal-conductivity", "viscosity", "interfacial-conductance"],
    { aliases: ["p"] },
  ),
  interface: option.text("Where the interfaces lie, in Å and separated by commas [default: where the density jumps]"),
  from: option.number("Skip profiles before this time [default: until the gradient has settled]"),
  to: option.number("Skip profiles after this time"),
  blocks: option.number("Blocks for the error [default: 5]", { bounds: { whole: true, min: 2 } }),
} as const;

async function printTransport(args: Given<typeof options> & { files?: unknown }): Promise<void> {
  const { output: path, property, from, to, blocks = 5 } = args;
  const interfaces = args.interface
    ?.split(",")
    .map((text) => parseNumber(text.trim(), { file: "--interface" }, "a place"));
  const paths = inputPaths(args);
  await claimTableOutput({ path });
  const { readProfiles } = await import("../stats/rnemd/profiles.ts");
  const { transportTable } = await import("../stats/rnemd/table.ts");
  const table = transportTable(await readProfiles(paths, from, to), { property, interfaces, from, blocks });
  await writeTable(table, { path });
  tell(table.figure?.results?.join("\n  ") ?? "");
}

export function rnemdCommand(parser: Argv): Argv {
  return parser.command(
    "rnemd [files..]",
    "Fit a conductivity, viscosity or conductance to a run with RNEMD",
    (command) =>
      withFlags(command, options)
        .positional("files", { type: "string", describe: "Dumps [default: stdin]" })
        .example("$0 rnemd heat-flux.ndjson -o fit.png", "The coefficient with its error, and a plot of the fit"),
    (args) => printTransport(args),
  );
}
