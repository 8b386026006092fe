// The command line, from the registry.

import { refuseTwice, shardOptions, trajectoryOptions, withFlags } from "@simpipe/cli";
import { namesRead, type Option, option, UsageError, warn } from "@simpipe/core";
import { TABLE_EXTENSIONS } from "@simpipe/io";
import type { Argv } from "yargs";
import type { Analysis } from "../analysis.ts";
import type { GivenOptions } from "../options.ts";
import { listAnalyses } from "../registry.ts";
import type { Requests } from "../run/plan.ts";

export const DEFAULT_BLOCKS = 5;

const EXTENSIONS = [...TABLE_EXTENSIONS, ".cube"].join(" ");
const BLOCKS_HELP = `--errors from this many blocks, or up to twice as many [default: ${DEFAULT_BLOCKS}]`;

const outputOptions = {
  output: option.text(`Write to this file: ${EXTENSIONS} [default: CSV on stdout]`, { aliases: ["o"] }),
  errors: option.boolean("Add block-averaged standard errors"),
  blocks: option.number(BLOCKS_HELP, { bounds: { whole: true, min: 2, max: 1000 } }),
} as const;

/** Each flag once, as the first analysis that has it declares it. */
function analysisOptions(): Map<string, Option> {
  const declared = listAnalyses().flatMap(({ options }) => Object.entries(options));
  return new Map(declared.filter(([name], k) => declared.findIndex(([other]) => other === name) === k));
}

export function declareFlags(parser: Argv): Argv {
  const analyses = listAnalyses().map(({ name, summary, aliases, options }) => [
    name,
    option.boolean(`${summary} (${Object.keys(options).join(", ")})`, { aliases }),
  ]);
  // Values stay text here. Each analysis checks them against its own declaration.
  const settings = [...analysisOptions()].map(([name, each]) => [name, { ...each, parse: (text: string) => text }]);
  withFlags(parser, Object.fromEntries(analyses), "Analyses, with the settings that each takes:");
  withFlags(parser, Object.fromEntries(settings), "Settings:");
  withFlags(parser, { ...trajectoryOptions, ...outputOptions, ...shardOptions }, "Input and output:");
  return parser.positional("files", { type: "string", describe: "Trajectories, read as one [default: stdin]" });
}

function flagsOf(analyses: readonly Analysis[]): string[] {
  return analyses.map(({ name }) => `--${name}`);
}

/** The analyses that the command line names, each with the settings that it takes. */
export function requestsOf(args: GivenOptions): Requests {
  const chosen = listAnalyses().filter(({ name }) => args[name]);
  if (chosen.length === 0 && !args.merge) {
    throw new UsageError("no analysis is named", `Give one or more of ${flagsOf(listAnalyses()).join(" ")}.`);
  }
  for (const { name, aliases = [] } of chosen) refuseTwice([name, ...aliases]);
  const read = chosen.map(({ options }) => namesRead(options));
  const idle = [...analysisOptions().keys()].filter((flag) => args[flag] !== undefined && !read.flat().includes(flag));
  for (const flag of idle) warn(`--${flag} has no effect on ${flagsOf(chosen).join(" or ") || "--merge"}.`);
  return Object.fromEntries(
    chosen.map(({ name }, k) => [name, Object.fromEntries(read[k].map((flag) => [flag, args[flag]]))]),
  );
}
