// The files that flags name beside a molecular input.
import { option, UsageError } from "@simpipe/core";

export const COMPANION_OPTIONS = {
  topology: option.text("The topology of an .mdp [default: topol.top beside it]"),
  coordinates: option.text("Start from this structure [default for an .mdp: conf.gro beside it]"),
  reference: option.text("The structure that position restraints pull towards [default: the starting one]"),
  index: option.text("An .ndx file with the groups that an .mdp names"),
} as const;

type CompanionName = keyof typeof COMPANION_OPTIONS;

/** Paths, by the name of their flag. */
export type Companions = { readonly [Name in CompanionName]?: string };

/** Those that are given, in a fixed order. */
export function companionsIn(given: Companions): Companions {
  const names = Object.keys(COMPANION_OPTIONS) as CompanionName[];
  return Object.fromEntries(names.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])));
}

/** `input` is what cannot use them, such as "a dump". */
export function refuseCompanions(given: Companions, input: string, allowed: readonly CompanionName[] = []): void {
  const name = Object.keys(companionsIn(given)).find((each) => !allowed.includes(each as CompanionName));
  if (name) throw new UsageError(`--${name} does not apply to ${input}`, "Leave it out.");
}
