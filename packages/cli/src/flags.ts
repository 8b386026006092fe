// From declared options to the flags that yargs parses.
import { type Option, type Options, parseOption } from "@simpipe/core";
import type { Argv, Options as Flag } from "yargs";
import { mentionsIn } from "./words.ts";

/** The values of the flags that are on the command line. Defaults are left to whoever uses them. */
export type Given<O extends Options> = { readonly [Name in keyof O]?: O[Name]["default"] };

export function helpFor({ describe, kind, choices, default: value }: Option): string {
  const showsDefault = value !== undefined && kind !== "switch" && !describe.includes("[default");
  return [describe, choices && `[${choices.join(", ")}]`, showsDefault && `[default: ${value}]`]
    .filter(Boolean)
    .join(" ");
}

/** Numbers are declared as text, since yargs would turn bad text into NaN. Given twice, the last value counts. */
function flagOf(name: string, declared: Option): Flag {
  const { kind, aliases: alias, conflicts, needs: implies, hidden } = declared;
  const common = {
    describe: helpFor(declared),
    alias,
    hidden,
    ...(conflicts && { conflicts }),
    ...(implies && { implies }),
  };
  if (kind === "switch") return { ...common, type: "boolean" };
  if (kind === "list") return { ...common, type: "string", array: true, requiresArg: true };
  const coerce = (given: unknown): unknown => parseOption(declared, String([given].flat().at(-1)), `--${name}`);
  return { ...common, type: "string", requiresArg: true, coerce };
}

let isMentioned: ((name: string) => boolean) | undefined;
const passedOver: string[] = [];

/** yargs takes tens of milliseconds over a command's hundreds of flags, so from now on it is told only of those in use. */
export function declareOnlyFlagsIn(words: readonly string[]): void {
  isMentioned = mentionsIn(words);
  passedOver.length = 0;
}

/** The names that yargs was not told of. */
export function undeclaredFlags(): readonly string[] {
  return passedOver;
}

/** Adds a flag for each option, under a heading of its own if there is one. */
export function withFlags<Earlier, O extends Options>(
  parser: Argv<Earlier>,
  options: O,
  heading?: string,
): Argv<Earlier & Given<O>> {
  for (const [name, declared] of Object.entries(options)) {
    const names = [name, ...(declared.aliases ?? [])];
    if (!isMentioned || names.some(isMentioned)) parser.option(name, flagOf(name, declared));
    else passedOver.push(...names);
  }
  if (heading && !isMentioned) parser.group(Object.keys(options), heading);
  return parser as Argv<Earlier & Given<O>>;
}
