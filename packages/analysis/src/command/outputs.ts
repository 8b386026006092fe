import { basename, extname } from "node:path";
import { tell } from "@simpipe/cli";
import { UsageError } from "@simpipe/core";
import { AS_RESULT, claimOutput, extensionOf, withExtension, writeOutput } from "@simpipe/io";
import { claimTableOutput, cubePieces, type Table, takesOpenmdLayout, writeTable } from "@simpipe/tables";
import type { Declaration } from "../family.ts";

interface OutputArguments {
  readonly [flag: string]: unknown;
  readonly input?: string;
  readonly output?: string;
}

function isCube(path: string | undefined): path is string {
  return path !== undefined && extensionOf(path) === ".cube";
}

/** Where each analysis's table goes. With several, `-o run.csv` gives run.gofr.csv and so on. Undefined is stdout. */
export function outputPaths(
  analyses: readonly Declaration[],
  { input, output }: OutputArguments,
): (string | undefined)[] {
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

/** The path and the maker of each file, where an analysis has OpenMD's own files and they are asked for. */
function openmdFilesOf({ openmdFiles }: Declaration, path: string | undefined, { input }: OutputArguments) {
  if (!openmdFiles || isCube(path) || !takesOpenmdLayout({ path, openmdLayout: input !== undefined })) return undefined;
  return Object.entries(openmdFiles).map(([ending, make]) => [path + ending, make] as const);
}

async function claimTable(analysis: Declaration, path: string | undefined, args: OutputArguments): Promise<void> {
  const { name, isGrid } = analysis;
  const files = openmdFilesOf(analysis, path, args);
  if (files) for (const [file] of files) await claimOutput(file, AS_RESULT);
  else if (!isCube(path)) await claimTableOutput({ path, openmdLayout: args.input !== undefined });
  else if (typeof isGrid === "function" ? isGrid(args) : isGrid) await claimOutput(path, AS_RESULT);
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

function writeText(path: string, pieces: Iterable<string>): Promise<void> {
  return writeOutput(path, AS_RESULT, async (sink) => {
    for (const piece of pieces) await sink.write(piece);
  });
}

export async function writeAttachments({ attachments = {} }: Table, path = "-"): Promise<void> {
  for (const [ending, make] of Object.entries(attachments)) {
    if (path === "-")
      throw new UsageError(`the ${extname(`x${ending}`)} files need a name`, "Give -o, beside which they go.");
    await writeText(withExtension(path, ending), [make(basename(withExtension(path, "")))]);
  }
}

export async function publishTable(
  analysis: Declaration,
  table: Table,
  path: string | undefined,
  args: OutputArguments,
): Promise<void> {
  const files = openmdFilesOf(analysis, path, args);
  for (const [file, make] of files ?? []) {
    const content = make(table);
    if (typeof content === "string") await writeText(file, [content]);
    else await writeTable(content, { path: file, openmdLayout: true });
    if (file !== args.output) tell(`Wrote ${file}`);
  }
  if (!files) {
    if (isCube(path)) await writeText(path, cubePieces(table));
    else await writeTable(table, { path, openmdLayout: args.input !== undefined });
    if (path !== args.output) tell(`Wrote ${path}`);
  }
  await writeAttachments(table, path);
}
