import { numberOption, openInput, tell, textOption } from "@simpipe/cli";
import { quote, tryNumber, UsageError } from "@simpipe/core";
import { checkTableOutput, TABLE_EXTENSIONS, writeTable } from "@simpipe/io";
import type { Argv, InferredOptionTypes } from "yargs";

const statsOptions = {
  output: {
    ...textOption(`Write a table or a plot here: ${TABLE_EXTENSIONS.join(" ")} [default: CSV on stdout]`),
    alias: "o",
  },
  columns: { type: "string", array: true, requiresArg: true, alias: "c", describe: "Only these, separated by commas" },
  x: textOption("The first column, and the plot's x axis [default: time; strain for a network]"),
  series: textOption("Another series of the dump, such as zconstraint [default: stats]"),
  where: { type: "string", array: true, requiresArg: true, describe: "Only rows with this value: column=number" },
  from: numberOption("from", "Skip rows before this time, such as the equilibration"),
  to: numberOption("to", "Skip rows after this time"),
  step: { ...numberOption("step", "Use every n-th row", { whole: true, min: 1 }), alias: "n" },
  blocks: numberOption("blocks", "Blocks for the errors of the means [default: 5]", { whole: true, min: 2 }),
} as const;

function parseCondition(text: string): [string, number] {
  const [name, number = "", ...rest] = text.split("=").map((part) => part.trim());
  const value = tryNumber(number);
  if (value !== undefined && rest.length === 0) return [name, value];
  throw new UsageError(`--where ${quote(text)} is not column=number`, "Write it as in --where molecule=3.");
}

async function printStats(args: InferredOptionTypes<typeof statsOptions> & { files?: unknown }): Promise<void> {
  const { files, output } = args;
  const columns = args.columns?.flatMap((list) => list.split(",").map((name) => name.trim()));
  const where = Object.fromEntries((args.where ?? []).map(parseCondition));
  checkTableOutput({ path: output });
  const { statsTable } = await import("../stats/table.ts");
  const table = await statsTable(await openInput({ files, output }), { ...args, columns, where });
  await writeTable(table, { path: output });
  for (const [name, value] of Object.entries(table.notes)) tell(`${name}: ${value}`);
}

export function statsCommand(parser: Argv): Argv {
  return parser.command(
    "stats [files..]",
    "Print or plot a dump's energies, temperature and other stats",
    (command) =>
      command
        .positional("files", { type: "string", describe: "Dumps [default: stdin]" })
        .options(statsOptions)
        .example("$0 stats water.ndjson -o energies.png", "Plot the model's main stats")
        .example("$0 stats water.ndjson -c temperature,pressure --from 2000", "Two columns and their means, from 2 ps"),
    (args) => printStats(args),
  );
}
