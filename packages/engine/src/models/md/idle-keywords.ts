// Keywords of --set that cannot have their effect. An input file gets no such warning, since it often serves several runs.
import { InputError, sameName } from "@simpipe/core";
import { type Assignment, warnOfIdle } from "../../settings.ts";
import type { MdInput } from "./front-end.ts";

/** These shape the state that a run starts from. */
const STARTING_KEYWORDS = ["density", "useInitialTime", "useInitialExtendedSystemState"];

/** Call it when every module has been made. Each looks then at the keywords that it will use. */
export function warnOfUnused(overrides: readonly Assignment[], { settings, whyIdle }: MdInput): void {
  const spelling = (given: string): string => Object.keys(settings.table).find((key) => sameName(key, given)) ?? "";
  const isIdle = (given: string): boolean => spelling(given) !== "" && !settings.used.has(spelling(given));
  warnOfIdle(overrides, isIdle, (given) => whyIdle(spelling(given)));
}

export function refuseStartingKeywords(overrides: readonly Assignment[]): void {
  const given = overrides.find(({ key }) => STARTING_KEYWORDS.some((each) => sameName(each, key)));
  if (!given) return;
  const remedy = sameName(given.key, "density")
    ? "Let a barostat change the box, or start again from the input."
    : "Leave it out.";
  throw new InputError(given.place, `${given.key} only shapes the start of a run, and this one is continued`, remedy);
}
