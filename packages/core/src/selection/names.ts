import type { StuntDoubleKind } from "../stunt-doubles.ts";
import type { NameExpression } from "./syntax.ts";

/** Whether one character fits a piece of a pattern: `?`, a set such as `[1-3]`, or itself. */
function fitsPiece(piece: string, character: string): boolean {
  if (piece === "?") return true;
  if (!piece.startsWith("[") || piece.length === 1) return piece === character;
  const ranges = [...piece.slice(1, -1).matchAll(/(.)(?:-(.))?/gu)];
  return ranges.some(([, first, last = first]) => first <= character && character <= last);
}

/** Tracks which prefixes of the name fit so far, which no pattern can make slow. */
export function fitsWildcards(pattern: string, name: string): boolean {
  const characters = [...name];
  let fitting = [true, ...characters.map(() => false)];
  for (const [piece] of pattern.matchAll(/\[[^[\]]+\]|./gu)) {
    const before = fitting;
    const shortest = before.indexOf(true);
    if (shortest < 0) return false;
    fitting = before.map((_, n) =>
      piece === "*" ? n >= shortest : n > 0 && before[n - 1] && fitsPiece(piece, characters[n - 1]),
    );
  }
  return fitting[characters.length];
}

export function hasName({ name, literal }: NameExpression, kind: StuntDoubleKind): boolean {
  const molecule = kind.template?.name;
  if (name === kind.name || name === molecule) return true;
  if (literal) return false;
  const body = kind.member && kind.template?.rigidBodies[kind.body].name;
  const parts = name.split(".");
  const fit = (...names: (string | undefined)[]): boolean =>
    names.every((each, i) => each !== undefined && fitsWildcards(parts[i], each));
  if (parts.length === 1) return fit(kind.name) || fit(molecule);
  if (parts.length === 3) return fit(molecule, body, kind.name);
  if (/^\d+$/.test(parts[1])) return fit(molecule) && Number(parts[1]) === kind.indexInMolecule;
  return fit(molecule, kind.name) || fit(body, kind.name);
}

/** The names of the molecules, atom types and rigid bodies among these kinds. */
export function selectableNames(kinds: readonly StuntDoubleKind[]): string[] {
  return [...new Set(kinds.flatMap(({ template, name }) => (template ? [template.name, name] : [name])))];
}
