import { type Given, inputPaths, tell, withFlags } from "@simpipe/cli";
import { option, quote, tryNumber, UsageError } from "@simpipe/core";
import { openTrajectory } from "@simpipe/io";
import { claimTableOutput, TABLE_EXTENSIONS, type Table, writeTable } from "@simpipe/tables";
import type { Argv } from "yargs";
import { followStats } from "../stats/follow.ts";
import { PROPERTY_OPTIONS } from "../stats/properties/options.ts";
import { RowGatherer } from "../stats/rows.ts";
import { type StatsOptions, tableOfRows } from "../stats/table.ts";

export const statsOptions = {
  output: option.text(`Write a table or a plot here: ${TABLE_EXTENSIONS.join(" ")} [default: CSV on stdout]`, {
    aliases: ["o"],
  }),
  columns: option.list("Only these, separated by commas", { aliases: ["c"] }),
  x: option.text("The first column, and the plot's x axis [default: time; strain for a network]"),
  series: option.text("Another series of the dump, such as zconstraint [default: stats]"),
  where: option.list("Only rows with this value: column=number"),
  from: option.number("Skip rows before this time, such as the equilibration"),
  to: option.number("Skip rows after this time"),
  step: option.number("Use every n-th row", { bounds: { whole: true, min: 1 }, aliases: ["n"] }),
  blocks: option.number("Blocks for the errors of the means [default: 5; 10 for --property]", {
    bounds: { whole: true, min: 2 },
  }),
  follow: option.boolean("Watch a dump that grows, until its run ends"),
} as const;

const propertyOptions = {
  property: option.list(
    "With its error and convergence: density, heat-capacity, compressibility, thermal-expansion, surface-tension, dielectric, viscosity, thermal-conductivity, ionic-conductivity. Several, separated by commas, give a row each",
    { aliases: ["p"], conflicts: ["columns", "x", "series", "where", "follow"] },
  ),
  ...PROPERTY_OPTIONS,
} as const;

function splitLists(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(",").map((name) => name.trim()));
}

function parseCondition(text: string): [string, number] {
  const [name, number = "", ...rest] = text.split("=").map((part) => part.trim());
  const value = tryNumber(number);
  if (value !== undefined && rest.length === 0) return [name, value];
  throw new UsageError(`--where ${quote(text)} is not column=number`, "Write it as in --where molecule=3.");
}

async function writeStats(files: readonly string[], output: string | undefined, options: StatsOptions): Promise<Table> {
  const gatherer = new RowGatherer(options.series);
  const trajectory = await openTrajectory(files, {
    takesStatsAlone: true,
    onRows: (series) => gatherer.addRows(series),
  });
  await gatherer.addAll(trajectory);
  const table = tableOfRows(gatherer, trajectory, options);
  await writeTable(table, { path: output });
  return table;
}

async function printStats(
  args: Given<typeof statsOptions & typeof propertyOptions> & { files?: unknown },
): Promise<void> {
  const { files, output } = args;
  const columns = args.columns && splitLists(args.columns);
  const where = Object.fromEntries((args.where ?? []).map(parseCondition));
  const paths = inputPaths({ files });
  await claimTableOutput({ path: output });
  if (args.property) {
    const { writeProperties } = await import("../stats/properties/command.ts");
    return writeProperties(splitLists(args.property), paths, output, args);
  }
  const idle = Object.keys(PROPERTY_OPTIONS).find((flag) => flag in args);
  if (idle) throw new UsageError(`--${idle} needs --property`, "Name one, or leave it out.");
  const options = { ...args, columns, where };
  const table = await (args.follow ? followStats : writeStats)(paths, output, options);
  for (const [name, value] of Object.entries(table.notes)) tell(`${name}: ${value}`);
}

export function statsCommand(parser: Argv): Argv {
  return parser.command(
    "stats [files..]",
    "Print or plot a dump's energies, temperature and other stats",
    (command) =>
      withFlags(withFlags(command, statsOptions), propertyOptions, "Properties of a molecular run:")
        .positional("files", { type: "string", describe: "Dumps [default: stdin]" })
        .example("$0 stats water.ndjson -o energies.png", "Plot the model's main stats")
        .example("$0 stats water.ndjson -c temperature,pressure --from 2000", "Two columns and their means, from 2 ps")
        .example("$0 stats water.ndjson --property viscosity -o viscosity.png", "The viscosity, and how it converges")
        .example("$0 stats water.ndjson --follow -o energies.png", "Keep a plot of a running job up to date"),
    (args) => printStats(args),
  );
}
