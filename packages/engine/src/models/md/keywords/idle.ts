// A keyword that --set gives must have its effect, or the user must hear that it has none. An input file gets no such
// warning, since one file often serves several ensembles.
import { describePlace, InputError, sameName, warn } from "@simpipe/core";
import type { Assignment } from "../../../settings.ts";
import type { MdSettings } from "./index.ts";
import { BOX_KEYWORDS, INERT_KEYWORDS, REFUSED_KEYWORDS, UNWRITTEN_KEYWORDS } from "./passive.ts";

/** They are used while the input is read, or only once the run is under way, or what they ask for is done anyway. */
const USED_ELSEWHERE =
  /^(forceField\w*|initialConfig|statFileFormat|printPressureTensor|outputForceVector|conserve\w+|minimizer\w*|use(Restraints|SolidThermInt)|thermInt\w+|zconsForcePolicy)$/;

/** These shape the state that a run starts from. */
const STARTING_KEYWORDS = ["density", "useInitialTime", "useInitialExtendedSystemState"];

/** The same settings, and the keys of those values that have been looked at since. */
export function watched(settings: MdSettings): { settings: MdSettings; read: ReadonlySet<string | symbol> } {
  const read = new Set<string | symbol>();
  const values = new Proxy(settings.values, {
    get(target, key) {
      read.add(key);
      return Reflect.get(target, key);
    },
  });
  return { settings: { ...settings, values }, read };
}

export function warnOfIdle(
  overrides: readonly Assignment[],
  { table }: MdSettings,
  read: ReadonlySet<string | symbol>,
): void {
  for (const { key: given, place } of overrides) {
    const key = Object.keys(table).find((each) => sameName(each, given));
    if (!key || read.has(key) || USED_ELSEWHERE.test(key) || key in UNWRITTEN_KEYWORDS || key in REFUSED_KEYWORDS)
      continue;
    const inert = Object.entries(INERT_KEYWORDS).find(([name]) => name === key)?.[1];
    warn(`${describePlace(place)}: ${key} has no effect on this run.${inert ? ` ${inert.describe}.` : ""}`);
  }
}

export function refuseStartingKeywords(overrides: readonly Assignment[]): void {
  const given = overrides.find(({ key }) => STARTING_KEYWORDS.some((each) => sameName(each, key)));
  if (!given) return;
  const remedy = sameName(given.key, "density")
    ? "Let a barostat change the box, or start again from the input."
    : "Leave it out.";
  throw new InputError(given.place, `${given.key} only shapes the start of a run, and this one is continued`, remedy);
}

/** A state that is built from a density is a cube. */
export function refuseBoxKeywords({ places }: MdSettings): void {
  const key = BOX_KEYWORDS.find((each) => places[each]);
  if (!key) return;
  const remedy =
    "Take it out. A state that is built from a density is a cube; simpipe build crystal makes other boxes.";
  throw new InputError(places[key] ?? { file: key }, `${key} cannot set the box`, remedy);
}
