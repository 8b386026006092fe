import { type Given, inputPaths, tell, withFlags } from "@simpipe/cli";
import { option } from "@simpipe/core";
import { claimTableOutput, TABLE_EXTENSIONS, writeTable } from "@simpipe/tables";
import type { Argv } from "yargs";

const OPTIONS = {
  output: option.text(`Write a table or a plot here: ${TABLE_EXTENSIONS.join(" ")} [default: CSV on stdout]`, {
    aliases: ["o"],
  }),
  from: option.number("Skip rows before this time in each window, such as the equilibration"),
  to: option.number("Skip rows after this time"),
  bins: option.number("Bins over the coordinate's range [default: 50]", {
    bounds: { whole: true, min: 2, max: 10_000 },
  }),
  blocks: option.number("Blocks of each window, for the errors [default: 10]", { bounds: { whole: true, min: 3 } }),
  zero: option.number("The coordinate at which the profile is 0 [default: where it is lowest]"),
  pull: option.number("Which pull{} block of the input, from 0 [default: 0]", { bounds: { whole: true, min: 0 } }),
  temperature: option.number("In K, for runs without a thermostat", { bounds: { positive: true } }),
} as const;

async function printProfile(args: Given<typeof OPTIONS> & { files?: unknown }): Promise<void> {
  const { dumpsIn, windowsIn } = await import("../umbrella/windows.ts");
  const { profileOf } = await import("../umbrella/profile.ts");
  const { output, bins = 50, blocks = 10, temperature, zero } = args;
  const dumps = dumpsIn(inputPaths({ files: args.files }));
  await claimTableOutput({ path: output });
  const table = profileOf(await windowsIn(dumps, args), { bins, blocks, temperature, zero });
  await writeTable(table, { path: output });
  for (const [name, value] of Object.entries(table.notes)) if (value !== null) tell(`${name}: ${value}`);
}

export function pmfCommand(parser: Argv): Argv {
  return parser.command(
    "pmf [files..]",
    "Join umbrella windows into a free-energy profile",
    (command) =>
      withFlags(command, OPTIONS)
        .positional("files", { type: "string", describe: "The windows' dumps, or a sweep's folder [default: stdin]" })
        .example("$0 sweep ions.omd --set pull.target=2.5:8:0.25", "Run the windows")
        .example("$0 pmf ions.sweep --from 5000 -o pmf.png", "Plot the profile, with its errors"),
    (args) => printProfile(args),
  );
}
