// The command line, from a family's declarations.
import { refuseTwice, trajectoryOptions, withFlags } from "@simpipe/cli";
import { namesRead, type Option, option, UsageError, warn } from "@simpipe/core";
import { TABLE_EXTENSIONS } from "@simpipe/tables";
import type { Argv } from "yargs";
import type { GivenOptions } from "../common-options.ts";
import type { Arguments, Declaration, Family, Requests } from "../family.ts";
import { selectionWithCutoff } from "../quantities/choice.ts";
import { inGroups } from "./reference.ts";
import { shardOptions } from "./shards.ts";

/** Each flag once, as the first analysis that has it declares it. */
function analysisOptions(analyses: readonly Declaration[]): Map<string, Option> {
  const declared = new Map<string, Option>();
  for (const { options } of analyses) {
    for (const name of Object.keys(options)) if (!declared.has(name)) declared.set(name, options[name]);
  }
  return declared;
}

export function declareFlags(parser: Argv, family: Family): Argv {
  const analyses = family.analyses();
  // Values stay text here. Each analysis checks them against its own declaration.
  const asText = (text: string): string => text;
  const settings = [...analysisOptions(analyses)].map(([name, each]) => [name, { ...each, parse: asText }]);
  const extensions = [...TABLE_EXTENSIONS, ...(analyses.some(({ isGrid }) => isGrid) ? [".cube"] : [])].join(" ");
  const outputOptions = {
    output: option.text(`Write to this file: ${extensions} [default: CSV on stdout]`, { aliases: ["o"] }),
    errors: option.boolean("Add standard errors"),
  };
  for (const [group, members] of inGroups(analyses)) {
    const switches = members.map(({ name, summary, aliases }) => [name, option.boolean(summary, { aliases })]);
    withFlags(parser, Object.fromEntries(switches), `${group}:`);
  }
  withFlags(
    parser,
    { ...Object.fromEntries(settings), ...family.options },
    `Settings (--help NAME has those of one ${family.kind}, its definition and its columns):`,
  );
  withFlags(parser, { ...trajectoryOptions, ...outputOptions, ...shardOptions }, "Input and output:");
  return parser.positional("files", { type: "string", describe: "Trajectories, read as one [default: stdin]" });
}

function flagsOf(analyses: readonly Declaration[]): string[] {
  return analyses.map(({ name }) => `--${name}`);
}

/** The analyses that the command line names, each with the settings that it takes. */
export function requestsOf(family: Family, args: Arguments): Requests {
  const analyses = family.analyses();
  const named = analyses.filter(({ name }) => args[name]);
  const isOpenmds = args.input !== undefined && args.input !== "-" && args.output === undefined;
  const names = named.flatMap(({ name, inOpenmd }) => (isOpenmds && inOpenmd) || name);
  const chosen = analyses.filter(({ name }) => names.includes(name));
  if (chosen.length === 0 && !args.merge) {
    throw new UsageError(
      `no ${family.kind} is named`,
      `Add one, such as ${flagsOf(analyses)[0]}. ${family.command} --help lists them.`,
    );
  }
  for (const { name, aliases = [] } of chosen) refuseTwice([name, ...aliases]);
  if (chosen.length) warnOfIdleFlags(analyses, chosen, args);
  return Object.fromEntries(chosen.map((analysis) => [analysis.name, givenTo(analysis, args)]));
}

export function givenTo({ options }: Declaration, args: Arguments): GivenOptions {
  const valueOfFlag = (flag: string): unknown => {
    const given = args[flag];
    const isSelection = options[flag]?.kind === "selection" && typeof given === "string";
    return isSelection ? selectionWithCutoff(given, args.rcut) : given;
  };
  return Object.fromEntries(namesRead(options).map((flag) => [flag, valueOfFlag(flag)])) as GivenOptions;
}

export function warnOfIdleFlags(all: readonly Declaration[], chosen: readonly Declaration[], args: Arguments): void {
  const read = chosen.flatMap(({ options }) => namesRead(options));
  const given = chosen.flatMap((analysis) => Object.entries(givenTo(analysis, args)));
  // Every correlation has these two, without declaring them.
  for (const flag of ["sele1", "sele2"]) {
    const text = args[flag];
    if (typeof text === "string") given.push([flag, selectionWithCutoff(text, args.rcut)]);
  }
  // A selection has taken the cutoff in.
  if (given.some(([flag, value]) => value !== args[flag])) read.push("rcut");
  const idle = [...analysisOptions(all).keys()].filter((flag) => args[flag] !== undefined && !read.includes(flag));
  for (const flag of idle) warn(`--${flag} has no effect on ${flagsOf(chosen).join(" or ") || "--merge"}.`);
}
