import { extname } from "node:path";
import { tell } from "@simpipe/cli";
import { UsageError } from "@simpipe/core";
import { AS_RESULT, claimOutput, extensionOf, withExtension, writeOutput } from "@simpipe/io";
import { claimTableOutput, cubePieces, type Table, writeTable } from "@simpipe/tables";
import type { Declaration } from "../family.ts";

interface OutputArguments {
  readonly input?: string;
  readonly output?: string;
}

function isCube(path: string | undefined): path is string {
  return path !== undefined && extensionOf(path) === ".cube";
}

/** Where each analysis's table goes. With several, `-o run.csv` gives run.gofr.csv and so on. Undefined is stdout. */
function outputPaths(analyses: readonly Declaration[], { input, output }: OutputArguments): (string | undefined)[] {
  const names = analyses.map(({ name }) => name);
  if (output === undefined && input !== undefined && input !== "-") {
    return analyses.map(({ name, extension }) => withExtension(input, extension ?? `.${name}`));
  }
  if (names.length === 1) return [output];
  if (output === undefined || output === "-") {
    const remedy = `Give -o run.csv, which writes ${names.map((name) => `run.${name}.csv`).join(", ")}.`;
    throw new UsageError("several tables cannot share stdout", remedy);
  }
  const ending = /(\.[^./]+)\.gz$/i.exec(output)?.[0] ?? extname(output);
  return names.map((name) => withExtension(output, `.${name}${ending}`));
}

async function claimTable(
  { name, isGrid }: Declaration,
  path: string | undefined,
  { input }: OutputArguments,
): Promise<void> {
  if (!isCube(path)) await claimTableOutput({ path, openmdLayout: input !== undefined });
  else if (isGrid) await claimOutput(path, AS_RESULT);
  else throw new UsageError(`--${name} does not give a grid in space, which a .cube file holds`, "Use .csv.");
}

/** Where the tables of these analyses go. A bad name is refused now, not after the work. */
export async function claimTables(
  analyses: readonly Declaration[],
  args: OutputArguments,
): Promise<(string | undefined)[]> {
  const paths = outputPaths(analyses, args);
  for (const [index, path] of paths.entries()) await claimTable(analyses[index], path, args);
  return paths;
}

export async function publishTable(
  table: Table,
  path: string | undefined,
  { input, output }: OutputArguments,
): Promise<void> {
  if (isCube(path)) {
    await writeOutput(path, AS_RESULT, async (sink) => {
      for (const piece of cubePieces(table)) await sink.write(piece);
    });
  } else await writeTable(table, { path, openmdLayout: input !== undefined });
  if (path !== output) tell(`Wrote ${path}`);
}
