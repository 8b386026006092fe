import { extname } from "node:path";
import { tell } from "@simpipe/cli";
import { type Table, UsageError } from "@simpipe/core";
import {
  AS_RESULT,
  claimOutput,
  claimTableOutput,
  extensionOf,
  withExtension,
  writeOutput,
  writeTable,
} from "@simpipe/io";
import { gxyz } from "../analyses/gxyz.ts";
import { findAnalysis } from "../registry.ts";
import { cubePieces } from "./cube.ts";

export interface OutputArguments {
  readonly input?: string;
  readonly output?: string;
}

function isCube(path: string | undefined): path is string {
  return path !== undefined && extensionOf(path) === ".cube";
}

/** Where each analysis's table goes. With several, `-o run.csv` gives run.gofr.csv and so on. Undefined is stdout. */
export function outputPaths(names: readonly string[], { input, output }: OutputArguments): (string | undefined)[] {
  if (output === undefined && input !== undefined && input !== "-") {
    return names.map((name) => withExtension(input, findAnalysis(name).extension ?? `.${name}`));
  }
  if (names.length === 1) return [output];
  if (output === undefined || output === "-") {
    const remedy = `Give -o run.csv, which writes ${names.map((name) => `run.${name}.csv`).join(", ")}.`;
    throw new UsageError("several tables cannot share stdout", remedy);
  }
  const ending = /(\.[^./]+)\.gz$/i.exec(output)?.[0] ?? extname(output);
  return names.map((name) => withExtension(output, `.${name}${ending}`));
}

/** Fails now, not after the work. */
export async function claimTable(name: string, path: string | undefined, { input }: OutputArguments): Promise<void> {
  if (!isCube(path)) await claimTableOutput({ path, openmdLayout: input !== undefined });
  else if (name === gxyz.name) await claimOutput(path, AS_RESULT);
  else throw new UsageError(`--${name} does not give a grid in space, which a .cube file holds`, "Use .csv.");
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
  for (const [name, value] of Object.entries(table.notes)) {
    if (!name.startsWith("mean ") || typeof value !== "number") continue;
    const error = table.notes[`error of ${name}`];
    const spread = typeof error === "number" ? ` ± ${Number(error.toPrecision(2))}` : "";
    tell(`${name} = ${Number(value.toPrecision(6))}${spread}`);
  }
}
