// What XYZ, PDB and DCD files say in their titles and comments, for want of a field of its own.
import { type Place, parseNumber, tryNumber } from "@simpipe/core";

/** Is written for a unit that the source did not state, since a reader would otherwise assume the usual one. */
export const UNKNOWN_UNIT = "unknown";

export function knownUnits(length: string, time: string): Record<string, string> {
  return Object.fromEntries(Object.entries({ length, time }).filter(([, unit]) => unit !== UNKNOWN_UNIT));
}

/** In free text, "time=noon" is no fault and gives nothing. "time=2,5" is meant as a number, and is refused. */
export function numberInTitle(text: string | undefined, place: Place, what: string): number | undefined {
  if (text === undefined) return undefined;
  return /^[+-]?\d+,\d/.test(text) ? parseNumber(text, place, what) : tryNumber(text);
}
