// `simpipe stats --property`.
import { tell } from "@simpipe/cli";
import { quote, suggest, UsageError } from "@simpipe/core";
import { extensionOf, openTrajectory } from "@simpipe/io";
import { type Table, writeTable } from "@simpipe/tables";
import { propertyTable } from "./estimate.ts";
import { PROPERTIES } from "./index.ts";
import type { PropertyOptions } from "./options.ts";
import type { Property } from "./property.ts";
import { PropertyReader } from "./read.ts";

function propertyNamed(name: string): Property {
  const found = PROPERTIES.find((each) => each.name === name.replaceAll("_", "-"));
  if (found) return found;
  const names = PROPERTIES.map((each) => each.name);
  throw new UsageError(`there is no property ${quote(name)}`, suggest(name, names));
}

function refuseIdleFlags(chosen: readonly Property[], options: PropertyOptions): void {
  const isTaken = (flag: keyof PropertyOptions): boolean => chosen.some(({ flags }) => flags?.includes(flag));
  const idle = PROPERTIES.flatMap(({ flags = [] }) => flags).find(
    (flag) => options[flag] !== undefined && !isTaken(flag),
  );
  if (idle)
    throw new UsageError(`--${idle} has no effect on ${chosen.map(({ name }) => name).join(" or ")}`, "Leave it out.");
}

/** A row for each property. */
function summaryOf(properties: readonly Property[], tables: readonly Table[]): Table {
  const column = (name: string) => ({ name, values: tables.map(({ notes }) => notes[name]) as number[] });
  const names = { name: "property", values: properties.map(({ name }) => name) };
  const warnings = { name: "warning", values: tables.map(({ notes }) => String(notes.warning ?? "")) };
  const columns = [names, ...["value", "error", "unit", "from", "to"].map(column), warnings];
  return { title: "Properties", axes: 1, columns, notes: {} };
}

/** One property gives the table of its convergence, and several a row each. */
export async function writeProperties(
  names: readonly string[],
  paths: readonly string[],
  output: string | undefined,
  options: PropertyOptions,
): Promise<void> {
  const properties = [...new Set(names.map(propertyNamed))];
  refuseIdleFlags(properties, options);
  if (properties.length > 1 && [".png", ".svg"].includes(extensionOf(output ?? ""))) {
    throw new UsageError("a plot shows one property", "Run the command once for each.");
  }
  const reader = new PropertyReader(properties, options);
  const { series, timing } = await reader.read(
    await openTrajectory(paths, {
      takesStatsAlone: true,
      onRows: (rows) => reader.addRows(rows),
      onHeader: (header) => reader.addHeader(header),
    }),
  );
  const tables = series.map((each) => {
    const table = propertyTable(each, timing);
    const lines = table.figure?.results ?? [];
    // The warnings among them have been given already.
    tell(lines.slice(0, lines.length - each.doubts.length).join("\n  "));
    return table;
  });
  await writeTable(tables.length > 1 ? summaryOf(properties, tables) : tables[0], { path: output });
}
