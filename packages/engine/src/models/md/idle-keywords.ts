// Keywords of --set that cannot have their effect. An input file may have such, since it often serves several runs.
import { InputError, sameName } from "@simpipe/core";
import { type Assignment, refuseIdle } from "../../settings.ts";
import { hasElectrostatics } from "./description.ts";
import type { MdInput } from "./front-end.ts";
import { ELECTROSTATIC_KEYWORDS } from "./nonbonded/keywords.ts";

/** These shape the state that a run starts from. */
const STARTING_KEYWORDS = ["density", "useInitialTime", "useInitialExtendedSystemState"];

/** Call it when every module has been made. Each looks then at the keywords that it will use. */
export function refuseUnused(overrides: readonly Assignment[], { description, settings, whyIdle }: MdInput): void {
  const spelling = (given: string): string => Object.keys(settings.table).find((key) => sameName(key, given)) ?? "";
  const isIdle = (given: string): boolean => spelling(given) !== "" && !settings.used.has(spelling(given));
  refuseIdle(overrides, isIdle, {
    why: (given) => whyIdle(spelling(given)),
    isMoot(given) {
      const key = spelling(given);
      const usual = settings.table[key as keyof typeof settings.table].default;
      if (usual !== undefined && settings.values[key as keyof typeof settings.values] === usual) return true;
      return key in ELECTROSTATIC_KEYWORDS && !hasElectrostatics(description);
    },
  });
}

export function refuseStartingKeywords(overrides: readonly Assignment[]): void {
  const given = overrides.find(({ key }) => STARTING_KEYWORDS.some((each) => sameName(each, key)));
  if (!given) return;
  const remedy = sameName(given.key, "density")
    ? "Let a barostat change the box, or start again from the input."
    : "Leave it out.";
  throw new InputError(given.place, `${given.key} only shapes the start of a run, and this one is continued`, remedy);
}
