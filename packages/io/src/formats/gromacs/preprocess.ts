// The preprocessor of topologies: comments, continued lines, #include, #define and #ifdef.
import { InputError, LIMITS, type Place, quote, suggest } from "@simpipe/core";
import { readText } from "../../bytes/text.ts";
import { findInclude } from "./includes.ts";

const DIRECTIVES = ["include", "define", "undef", "ifdef", "ifndef", "else", "endif", "error"];

export interface Preprocessing {
  /** It changes as the files are read. */
  readonly macros: Map<string, string>;
  /** Where included files are looked for, after the folder of the file that includes them. */
  readonly folders: readonly string[];
  /** How many files have been included. */
  included?: number;
}

type Visit = (text: string, place: Place) => void;

interface Condition {
  readonly place: Place;
  holds: boolean;
  hasElse: boolean;
}

/** Each line without its comment, joined to the next if it ends in a backslash. */
function forEachLine(text: string, file: string, visit: Visit): void {
  let begun = "";
  let firstLine = 0;
  for (const [index, line] of `${text}\n`.split("\n").entries()) {
    const comment = line.indexOf(";");
    const content = (comment < 0 ? line : line.slice(0, comment)).trim();
    if (begun === "") firstLine = index + 1;
    if (content.endsWith("\\")) {
      begun += `${content.slice(0, -1)} `;
      continue;
    }
    const whole = (begun + content).trim();
    begun = "";
    if (whole !== "") visit(whole, { file, line: firstLine });
  }
}

function expanded(text: string, macros: ReadonlyMap<string, string>, depth = 0): string {
  return text.replace(/\b[A-Za-z_]\w*/g, (word) => {
    const value = macros.get(word);
    if (!value) return word;
    // A macro that names itself would never end.
    return depth < 4 ? expanded(value, macros, depth + 1) : value;
  });
}

function nameIn(argument: string, directive: string, place: Place): string {
  const name = /^\S+/.exec(argument)?.[0];
  if (name !== undefined) return name;
  throw new InputError(place, `#${directive} lacks a name`, `Write #${directive} NAME.`);
}

/** Returns whether it was a directive of conditions. */
function followCondition(
  directive: string,
  argument: string,
  place: Place,
  open: Condition[],
  state: Preprocessing,
): boolean {
  if (directive === "ifdef" || directive === "ifndef") {
    const isDefined = state.macros.has(nameIn(argument, directive, place));
    open.push({ place, holds: isDefined === (directive === "ifdef"), hasElse: false });
    return true;
  }
  if (directive !== "else" && directive !== "endif") return false;
  const last = open.at(-1);
  if (!last || (directive === "else" && last.hasElse)) {
    throw new InputError(place, `this #${directive} belongs to no #ifdef`, "Take it out, or add the #ifdef.");
  }
  if (directive === "endif") open.pop();
  last.holds = !last.holds;
  last.hasElse = true;
  return true;
}

function includedPath(argument: string, place: Place, state: Preprocessing, depth: number): string {
  // GROMACS does without the closing quote, and published topologies lack it.
  const name = /^["<“]([^">”]+)/.exec(argument)?.[1];
  if (name === undefined) throw new InputError(place, "#include names no file", 'Write #include "name.itp".');
  state.included = (state.included ?? 0) + 1;
  if (depth < LIMITS.includeDepth && state.included <= LIMITS.includes) return findInclude(name, place, state.folders);
  throw new InputError(
    place,
    `includes nest deeper than ${LIMITS.includeDepth} or number more than ${LIMITS.includes}`,
    "Look for a file that includes itself.",
  );
}

/** Visits each line that counts, with its macros replaced. */
export function preprocess(text: string, file: string, state: Preprocessing, visit: Visit, depth = 0): void {
  const open: Condition[] = [];
  forEachLine(text, file, (line, place) => {
    const isActive = open.every(({ holds }) => holds);
    if (!line.startsWith("#")) {
      if (isActive) visit(expanded(line, state.macros), place);
      return;
    }
    const [, directive, argument] = /^#\s*(\w*)\s*(.*)$/s.exec(line) as RegExpExecArray;
    if (followCondition(directive, argument, place, open, state)) return;
    // In a part that is skipped, an #if would still take the next #endif for its own.
    if (!isActive && directive !== "if") return;
    if (directive === "include") {
      const path = includedPath(argument, place, state, depth);
      preprocess(readText(path), path, state, visit, depth + 1);
    } else if (directive === "define") {
      const name = nameIn(argument, directive, place);
      state.macros.set(name, argument.slice(name.length).trim());
    } else if (directive === "undef") state.macros.delete(nameIn(argument, directive, place));
    else if (directive === "error") throw new InputError(place, `#error ${quote(argument)}`, "Do as that line says.");
    else throw new InputError(place, `unknown directive ${quote(`#${directive}`)}`, suggest(directive, DIRECTIVES));
  });
  const unclosed = open.at(-1);
  if (unclosed)
    throw new InputError(unclosed.place, "this condition never ends", "Close it with #endif in the same file.");
}
