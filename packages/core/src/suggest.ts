import { distance } from "fastest-levenshtein";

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
