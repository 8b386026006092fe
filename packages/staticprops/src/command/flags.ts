// The command line, from the registry.
import { numberOption, shardOptions, textOption, trajectoryOptions } from "@simpipe/cli";
import { UsageError, warn } from "@simpipe/core";
import { TABLE_EXTENSIONS } from "@simpipe/io";
import type { Argv, Options as Flag } from "yargs";
import type { Analysis } from "../analysis.ts";
import { type GivenOptions, namesRead, type Option } from "../options.ts";
import { listAnalyses } from "../registry.ts";
import type { Requests } from "../run/plan.ts";

export const DEFAULT_BLOCKS = 5;

const EXTENSIONS = [...TABLE_EXTENSIONS, ".cube"].join(" ");
const BLOCKS_HELP = `--errors from this many blocks, or up to twice as many [default: ${DEFAULT_BLOCKS}]`;

const outputOptions = {
  output: { ...textOption(`Write to this file: ${EXTENSIONS} [default: CSV on stdout]`), alias: "o" },
  errors: { type: "boolean", describe: "Add block-averaged standard errors" },
  blocks: numberOption("blocks", BLOCKS_HELP, { whole: true, min: 2, max: 1000 }),
} as const;

/** Each flag once, as the first analysis that has it declares it. */
function analysisOptions(): Map<string, Option> {
  const declared = listAnalyses().flatMap(({ options }) => Object.entries(options));
  return new Map(declared.filter(([name], k) => declared.findIndex(([other]) => other === name) === k));
}

/** Values stay text here. Each analysis checks them against its own declaration. */
function flagOf({ kind, describe, aliases, choices, default: value }: Option): Flag {
  if (kind === "switch") return { type: "boolean", describe, alias: aliases };
  const hints = [
    choices && `[${choices.join(", ")}]`,
    value !== undefined && !describe.includes("[default") && `[default: ${value}]`,
  ];
  return { ...textOption([describe, ...hints].filter(Boolean).join(" ")), alias: aliases };
}

export function declareFlags(parser: Argv): Argv {
  const analyses = listAnalyses().map(({ name, summary, aliases, options }): [string, Flag] => {
    const describe = `${summary} (${Object.keys(options).join(", ")})`;
    return [name, { type: "boolean", describe, alias: aliases }];
  });
  const groups: Record<string, Record<string, Flag>> = {
    "Analyses, with the settings that each takes:": Object.fromEntries(analyses),
    "Settings:": Object.fromEntries([...analysisOptions()].map(([name, each]) => [name, flagOf(each)])),
    "Input and output:": { ...trajectoryOptions, ...outputOptions, ...shardOptions },
  };
  for (const [heading, flags] of Object.entries(groups)) parser.options(flags).group(Object.keys(flags), heading);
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
  const read = chosen.map(({ options }) => namesRead(options));
  const idle = [...analysisOptions().keys()].filter((flag) => args[flag] !== undefined && !read.flat().includes(flag));
  for (const flag of idle) warn(`--${flag} has no effect on ${flagsOf(chosen).join(" or ") || "--merge"}.`);
  return Object.fromEntries(
    chosen.map(({ name }, k) => [name, Object.fromEntries(read[k].map((flag) => [flag, args[flag]]))]),
  );
}
