// Names as users write them: in any letter case, or misspelt.

import { distance } from "fastest-levenshtein";
import { InputError, type Place, quote } from "./errors.ts";

const LISTED_NAMES = 24;

/** The known name that `name` most likely misspells, if one is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 3 + 1);
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

export function listNames(known: Iterable<string>): string {
  const names = [...new Set(known)];
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "";
  return names.slice(0, LISTED_NAMES).join(", ") + more;
}

/** The remedy for an unknown name: the nearest one, or else those that exist. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  return names.length ? `The choices are: ${listNames(names)}.` : "None is defined.";
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The spelling that `known` has of a name given in any letter case. */
export function knownName(name: string, known: readonly string[], what: string, place: Place): string {
  const found = known.find((each) => sameName(each, name));
  if (found !== undefined) return found;
  throw new InputError(place, `unknown ${what} ${quote(name)}`, suggest(name, known));
}

/** The entry of a registry that has this among its names, in any letter case. */
export function findNamed<Entry extends { readonly names: readonly string[] }>(
  entries: readonly Entry[],
  name: string,
): Entry | undefined {
  return entries.find(({ names }) => names.some((each) => sameName(each, name)));
}
